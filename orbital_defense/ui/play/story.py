"""What a rule adds to the debrief. A story overrides the hooks that it needs."""

from collections.abc import Callable, Mapping
from typing import ClassVar, NamedTuple, TypeAlias

from orbital_defense.game.events import Event, Happening
from orbital_defense.game.level import Level
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import Colour
from orbital_defense.ui.draw.rule_parts import RulePart
from orbital_defense.ui.input.controls import Controls


class Symbol(NamedTuple):
    """How an event is marked on a plot or a timeline, and its word in their key."""

    word: str
    draw: Callable[[Canvas, Point], None]


Symbols: TypeAlias = Mapping[Happening, Symbol]


class Story(RulePart):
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

    def bonuses(self) -> dict[str, str]:
        """Like `sources`, for what is paid only once and so needs no count."""
        return {}

    def draw_under_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        """A place from the slot is drawn at `slot + place * turn`."""

    def draw_over_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        """Draw once the whole path has appeared."""


def symbols_of(view: View) -> Symbols:
    return {what: x for story in Story.in_force(view) for what, x in story.symbols.items()}
