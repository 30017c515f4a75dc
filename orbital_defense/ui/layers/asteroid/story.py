"""The asteroid's part of the debrief."""

from typing import ClassVar

from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.level import Level
from orbital_defense.game.rules.asteroid import AsteroidState, AsteroidTable
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import NAMED, PANEL, mix
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.play.trace import Story, Symbol

_IRON = NAMED["iron"]


def _draw_rock(canvas: Canvas, at: tuple[float, float], radius: float = 5) -> None:
    canvas.circle(at, radius, mix(PANEL, _IRON, 0.3), 0)
    canvas.circle(at, radius, mix(PANEL, _IRON, 0.8))


class AsteroidStory(Story):
    rank = -1
    symbols: ClassVar = {Happening.CRASH: Symbol("asteroid", _draw_rock)}

    def __init__(self, level: Level) -> None:
        super().__init__(level)
        self._fell = False  # the last hit was on the asteroid

    def note(self, view: View, event: Event) -> None:
        asteroid = AsteroidState.of(view)
        if asteroid and event.what is Happening.HIT and event.seat == view.seat:
            self._fell = event.body.id == asteroid.id

    def cause(self, view: View) -> str | None:
        return "You struck the asteroid." if self._ended_on_it(view) else None

    def tip(self, view: View, summary: Summary, controls: Controls) -> str | None:
        if self._ended_on_it(view):
            return "Stop beside the asteroid, and you fall. Keep moving round it, on a wide loop."
        if view.outcome is Outcome.WON and not summary.counts.get(Happening.LURE):
            return "Keep the asteroid between you and an attacker, and it may fly into the rock."
        return None

    def sources(self) -> dict[str, str]:
        return {Happening.LURE: "Lured into rock"}

    def _ended_on_it(self, view: View) -> bool:
        return self._fell and view.defender.hull <= 0

    def draw_under_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        if asteroid := AsteroidTable.of(self.level):
            _draw_rock(canvas, (slot.real, slot.imag), asteroid.radius_m * abs(turn))
