"""What the debrief needs to know of a match, kept small."""

from collections.abc import Sequence

from orbital_defense.game.bodies import Body
from orbital_defense.game.events import MARKED, Happening
from orbital_defense.game.view import View
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.play.story import Story

_MOST_SAMPLES, _MOST_MARKS = 1200, 400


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
        self.samples = samples[:: len(samples) // _MOST_SAMPLES + 1]
        self.marks = [mark for mark in replay.marks if mark.tick <= until_tick]
