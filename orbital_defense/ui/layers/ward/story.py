"""A ward in the debrief, and in the player's ears."""

from typing import ClassVar

import numpy as np

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.level import Level
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import DANGER, FUEL, WARD, Colour, dimmed
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.layers.ward.layer import draw_badge, hull_of, name_in, row_of
from orbital_defense.ui.play.story import Story, Symbol
from orbital_defense.ui.sound.listener import Soundtrack

_LONGEST_NAME = 14  # that a verdict has room for
_MOST_HITS = 400
_HIT = Symbol("ward hit", lambda canvas, at: draw_badge(canvas, at, 6))


class WardSoundtrack(Soundtrack):
    carries = Happening.WARD_HIT, Happening.WARD_LOST


class WardStory(Story):
    rank = 2
    symbols: ClassVar = {Happening.WARD_HIT: _HIT}

    def __init__(self, level: Level) -> None:
        super().__init__(level)
        self._name = name if len(name := name_in(level)) <= _LONGEST_NAME else "Ward"
        self._hits: list[complex] = []  # from the slot
        self._striker: Body | None = None

    def followed_row(self, view: View) -> int | None:
        return row_of(view)

    def note(self, view: View, event: Event) -> None:
        if event.what is Happening.WARD_HIT:
            place = complex(*event.state[:2]) - complex(*view.slot[:2])
            self._hits, self._striker = [*self._hits[-_MOST_HITS:], place], event.body

    def verdict(self, view: View) -> tuple[str, Colour] | None:
        if not hull_of(view)[0]:
            return f"{self._name.upper()} LOST", DANGER
        return (f"{self._name.upper()} SAFE", FUEL) if view.outcome is Outcome.WON else None

    def cause(self, view: View) -> str | None:
        (hull, full), by = hull_of(view), self._striker
        if not hull:
            who = f"A {tuning.breed(by.law).name}" if by and by.kind is Kind.ATTACKER else "Debris"
            return f"{who} took the last of the ward's hull."
        if view.outcome is not Outcome.WON:
            return None
        hits = full - hull
        return f"The ward took {hits} hit{'s' * (hits > 1)}." if hits else "Nothing got through."

    def tip(self, view: View, summary: Summary, controls: Controls) -> str | None:
        """A player who lost with a dry tank needs the usual tip on fuel more."""
        won, lost = view.outcome is Outcome.WON, not hull_of(view)[0]
        if not (summary.counts.get(Happening.WARD_HIT) if won else lost and view.own_fuel):
            return None
        if not view.defender.craft.laser_range:
            return "With no laser, only your own hull can stop what is heading for the ward."
        if self._striker and self._striker.kind is not Kind.ATTACKER:
            return "Rocks and wrecks hurt the ward too. Shoot those that drift towards it."
        how = f"Meet them early, and hold {controls.name('lock')}."
        if view.conditions.shields:
            how = "Wait far out on their path, and fire as they pass."
        return f"Those with the badge hunt the ward. {how}"

    def bonuses(self) -> dict[str, str]:
        return {Happening.WARD_SAFE: f"{self._name}'s hull left"}

    def draw_under_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        if self.path:
            points = (slot + np.array(self.path) * turn).view(float).reshape(-1, 2)
            canvas.dots(points[::3], dimmed(WARD, 0.3))
            canvas.shape("ward", tuple(points[-1]), 12, WARD, 0.4)

    def draw_over_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        for spot in (slot + place * turn for place in self._hits):
            _HIT.draw(canvas, (spot.real, spot.imag))
