"""Points and a few words, rising from where they were earned."""

import math
from dataclasses import dataclass

from orbital_defense.game.bodies import DEFENDER_ID, Kind
from orbital_defense.game.events import Event, Happening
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
    Happening.CHAIN_BREAK: ("CHAIN BROKEN", DANGER),
    Happening.WOUND: ("WOUNDED", BATTERY),
    Happening.REPEL: ("UNHURT: NO CHAIN", INK),
    Happening.REPAIR: ("HULL MENDED", OWN),
    Happening.BARRIER: ("THE CHAIN TOOK IT", BATTERY),
    Happening.FOOLED: ("FOOLED", OWN),
}
_LIFE_PLAY_S, _LANDING_PLAY_S = 1.2, 0.08
_CLEAR = 68  # above what it is about, and so of the arcs round the defender
_LINE = 40
_MOST = 6


@dataclass
class _PopUp:
    place: complex
    headline: str
    under: str
    colour: Colour
    lift: float  # clear of those before it
    age_play_s: float = 0.0


class PopUps:
    def __init__(self) -> None:
        self._showing: list[_PopUp] = []

    def see(self, view: View, event: Event) -> None:
        words, colour = _words(view, event)
        points = f"+{event.points}" if event.points and event.what in _WORDS else ""
        if words or points:
            place = complex(*event.state[:2])
            taken = {x.lift for x in self._showing if abs(x.place - place) < 250}
            lift = next((_LINE * line for line in range(3) if _LINE * line not in taken), 3 * _LINE)
            self._showing.append(_PopUp(place, points or words, words * bool(points), colour, lift))

    def advance(self, play_s: float) -> None:
        for pop_up in self._showing:
            pop_up.age_play_s += play_s
        self._showing = [x for x in self._showing if x.age_play_s < _LIFE_PLAY_S][-_MOST:]

    def draw(self, canvas: Canvas, camera: Camera, *, still: bool) -> None:
        for pop_up in self._showing:
            age, (x, y) = pop_up.age_play_s, camera.point_of(pop_up.place)
            y -= _CLEAR + pop_up.lift + (0 if still else 14 * (1 - math.exp(-4 * age)))
            y = max(y, camera.frame.top + 24)
            alpha = 4 * (1 - age / _LIFE_PLAY_S)
            size = 24 if pop_up.headline[0] in "+×" else 17
            size += 5 * (age < _LANDING_PLAY_S and not still)
            at = x, y - 8 * bool(pop_up.under)
            canvas.text(pop_up.headline, at, size, pop_up.colour, "centre", bold=True, alpha=alpha)
            canvas.text(pop_up.under, (x, y + 12), 13, INK, "centre", alpha=alpha)


def _words(view: View, event: Event) -> tuple[str, Colour]:
    what, body = event.what, event.body
    if what is Happening.BURST and body.id != DEFENDER_ID:
        return "COPIED", of_law(body.law)
    if what is Happening.CHAIN_LAPSE:
        return f"CHAIN DOWN TO ×{view.chain}", QUIET
    if what is Happening.REFUEL and view.chain:
        return f"×{view.chain}", FUEL
    if what is Happening.REFUEL and body.kind is Kind.DEPOT and body.ration:
        return f"+{body.ration:.1f} m/s", FUEL
    return _WORDS.get(what, ("", INK))
