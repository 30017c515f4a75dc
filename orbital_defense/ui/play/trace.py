"""What the debrief needs to know of a match, kept small, and what each rule adds to it."""

from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar, NamedTuple, TypeAlias

from orbital_defense.game.bodies import Body
from orbital_defense.game.events import MARKED, Event, Happening
from orbital_defense.game.level import Level
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import Colour
from orbital_defense.ui.draw.rule_parts import RulePart
from orbital_defense.ui.input.controls import Controls

_MOST_SAMPLES, _MOST_MARKS = 1200, 400


class Symbol(NamedTuple):
    """How an event is marked on a plot or a timeline, and its word in their key."""

    word: str
    draw: Callable[[Canvas, Point], None]


Symbols: TypeAlias = Mapping[Happening, Symbol]


class Story(RulePart):
    """A rule's part of the debrief. A story overrides the hooks that it needs."""

    symbols: ClassVar[Symbols] = {}  # the story itself puts these on the plot of the path

    def __init__(self, level: Level) -> None:
        self.level = level
        self.path: list[complex] = []  # of the body that it follows, from the slot

    def followed_row(self, view: View) -> int | None:
        return None

    def note(self, view: View, event: Event) -> None:
        """Take in an event of live play."""

    def verdict(self, view: View) -> tuple[str, Colour] | None:
        return None

    def cause(self, view: View) -> str | None:
        return None

    def tip(self, view: View, summary: Summary, controls: Controls) -> str | None:
        return None

    def sources(self) -> dict[str, str]:
        """Rows for the score's table, by their keys in the summary's points."""
        return {}

    def unpaid(self) -> set[str]:
        """The keys of the rows to leave out, since the rule lets them pay nothing."""
        return set()

    def bonuses(self) -> dict[str, str]:
        """Rows for points that are paid only once, and so need no count."""
        return {}

    def draw_under_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        """A place from the slot is drawn at `slot + place * turn`."""

    def draw_over_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        """Draw once the whole path has appeared."""


def symbols_of(view: View) -> Symbols:
    return {what: x for story in Story.in_force(view) for what, x in story.symbols.items()}


def from_slot(view: View, row: int) -> complex:
    """A body's place from the slot, as radial + along-track × i."""
    return complex(*(view.states[row, :2] - view.slot[:2]).tolist())


class Trace:
    def __init__(self, stories: Sequence[Story]) -> None:
        self.stories = stories[::-1]  # the highest rank first
        self.samples: list[tuple[float, float, float, float]] = []  # tick, up, along, fuel
        self.marks: list[tuple[int, Happening]] = []
        self.last_striker: Body | None = None
        self.battery_at_hit = 1.0
        self.rationed = False  # it met a small depot, which pays nothing for a soft dock
        self._every_ticks = 5

    def add(self, view: View) -> None:
        if view.tick % self._every_ticks == 0 or view.outcome:
            up, along = view.from_slot[:2].tolist()
            self.samples.append((view.tick, up, along, view.own_fuel))
            for story in self.stories:
                if (row := story.followed_row(view)) is not None:
                    story.path.append(from_slot(view, row))
            if len(self.samples) > _MOST_SAMPLES:
                self.samples, self._every_ticks = self.samples[::2], self._every_ticks * 2
                for story in self.stories:
                    story.path = story.path[::2]
        for event in view.events:
            if event.what in MARKED:
                self.marks = [*self.marks[-_MOST_MARKS:], (view.tick, event.what)]
            if event.what is Happening.REFUEL and event.body.ration:
                self.rationed = True
            for story in self.stories:
                story.note(view, event)
            if event.what is Happening.HIT and event.seat == view.seat:
                self.last_striker, self.battery_at_hit = event.body, view.defender.battery

    def begin_with(self, replay: Replay, until_tick: int) -> None:
        track = replay.track
        rows = zip(track.ticks, *(track.positions - track.slots).T, track.fuel, strict=True)
        samples = [row for row in rows if row[0] < until_tick]
        self.samples[:0] = samples[:: len(samples) // _MOST_SAMPLES + 1]
        self.marks = [mark for mark in replay.marks if mark.tick <= until_tick]
