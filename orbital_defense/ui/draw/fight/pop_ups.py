"""Points and a few words, rising from where they were earned."""

import math
from dataclasses import dataclass

from pygame import FRect

from orbital_defense.game.bodies import Kind
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.progress import RoundState
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, INK, OWN, QUIET, Colour, of_law

_WORDS = {
    Happening.KILL: ("", BATTERY),
    Happening.SHOT: ("", INK),
    Happening.DODGE: ("LATE DODGE", BATTERY),
    Happening.LURE: ("LURED", BATTERY),
    Happening.RUN_DRY: ("RAN DRY", BATTERY),
    Happening.NEAR_MISS: ("NEAR MISS", OWN),
    Happening.REFUEL: ("REFUELLED", FUEL),
    Happening.DOCK: ("SOFT DOCK", FUEL),
    Happening.HIT: ("HULL −1", DANGER),
    Happening.WARD_HIT: ("WARD HIT", DANGER),
    Happening.WARD_SAFE: ("SAFE", BATTERY),
    Happening.THEFT: ("FUEL STOLEN", DANGER),
    Happening.CHAIN_BREAK: ("CHAIN BROKEN", DANGER),
    Happening.WOUND: ("WOUNDED", BATTERY),
    Happening.REPEL: ("UNHURT: NO CHAIN", INK),
    Happening.REPAIR: ("HULL MENDED", OWN),
    Happening.BARRIER: ("THE CHAIN TOOK IT", BATTERY),
    Happening.FOOLED: ("FOOLED", OWN),
}
_IN_A_ROUND = {  # which is won or lost, and not scored
    Happening.KILL: ("SHOT DOWN", BATTERY),
    Happening.HIT: ("HIT", DANGER),
    Happening.REFUEL: ("REFUELLED", FUEL),
    **dict.fromkeys((Happening.BURST, Happening.CHAIN_LAPSE, Happening.CHAIN_BREAK), ("", INK)),
}
_LIFE_PLAY_S, _LANDING_PLAY_S = 1.2, 0.08
_CLEAR = 68  # above what it is about, and so of the arcs round the defender
_MOST = 6


@dataclass
class _PopUp:
    place: complex
    headline: str
    under: str
    colour: Colour
    lift: float = 0.0  # clear of newer ones and of the defender
    age_play_s: float = 0.0


class PopUps:
    def __init__(self) -> None:
        self._showing: list[_PopUp] = []

    def see(self, view: View, event: Event) -> None:
        words, colour = _words(view, event)
        scored = event.points and event.what in _WORDS and not RoundState.of(view)
        points = f"+{event.points}" if scored else ""
        if words or points:
            place = complex(*event.state[:2])
            self._showing.append(_PopUp(place, points or words, words * bool(points), colour))

    def advance(self, play_s: float) -> None:
        for pop_up in self._showing:
            pop_up.age_play_s += play_s
        self._showing = [x for x in self._showing if x.age_play_s < _LIFE_PLAY_S][-_MOST:]

    def draw(self, canvas: Canvas, camera: Camera, clear_of: FRect, *, still: bool) -> None:
        """A new one pushes older ones up, and they stay there."""
        taken = [clear_of]
        for pop_up in reversed(self._showing):
            age, (x, y) = pop_up.age_play_s, camera.point_of(pop_up.place)
            y -= _CLEAR + pop_up.lift + (0 if still else 14 * (1 - math.exp(-4 * age)))
            size, under = 24 if pop_up.headline[0] in "+×" else 17, pop_up.under
            wide = max(canvas.width(pop_up.headline, size, bold=True), canvas.width(under, 13))
            box = FRect(0, 0, wide + 8, size + 2 + 16 * bool(under)).move_to(center=(x, y))
            while (other := box.collidelist(taken)) >= 0:
                pop_up.lift += box.bottom - taken[other].top + 0.1
                box.bottom = taken[other].top - 0.1
            if pop_up.lift and box.top < camera.frame.top:
                continue
            box.top = max(box.top, camera.frame.top + 8)
            taken.append(box)
            alpha, at = 4 * (1 - age / _LIFE_PLAY_S), (x, box.top + size / 2 + 1)
            size += 5 * (age < _LANDING_PLAY_S and not still)
            canvas.text(pop_up.headline, at, size, pop_up.colour, "centre", bold=True, alpha=alpha)
            canvas.text(under, (x, box.bottom - 9), 13, INK, "centre", alpha=alpha)


def _words(view: View, event: Event) -> tuple[str, Colour]:
    what, body = event.what, event.body
    if RoundState.of(view) and what in _IN_A_ROUND:
        return _IN_A_ROUND[what]
    if what is Happening.BURST and body.id != view.seat:
        return "COPIED", of_law(body.law)
    if what is Happening.CHAIN_LAPSE:
        return f"CHAIN DOWN TO ×{view.defender.chain}", QUIET
    if what is Happening.REFUEL and view.defender.chain:
        return f"×{view.defender.chain}", FUEL
    if what is Happening.REFUEL and body.kind is Kind.DEPOT and body.ration:
        return f"+{body.ration:.1f} m/s", FUEL
    return _WORDS.get(what, ("", INK))
