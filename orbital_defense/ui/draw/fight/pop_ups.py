"""Points and a few words, rising from where they were earned."""

import math
from dataclasses import dataclass

from pygame import FRect

from orbital_defense.game.bodies import Kind
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.reactions import Reaction
from orbital_defense.ui.draw.palette import BATTERY, FUEL, INK, QUIET, Colour, of_law

_LIFE_PLAY_S, _LANDING_PLAY_S = 1.2, 0.08
_CLEAR = 68  # above what it is about, and so of the arcs round the defender
_STREAK_PLAY_S = 0.8
_MOST = 6
_WORDS_SIZE, _NUMBER_SIZE = 17, 24


@dataclass
class _PopUp:
    place: complex
    headline: str
    under: str
    colour: Colour
    size: int  # of the headline
    lift: float = 0.0  # clear of newer ones and of the defender
    age_play_s: float = 0.0
    streak: tuple[int, int] | None = None  # how many of a swarm it counts, and their points


class PopUps:
    def __init__(self) -> None:
        self._showing: list[_PopUp] = []

    def see(self, view: View, event: Event, reaction: Reaction, *, scored: bool) -> None:
        if event.body.swarm and event.what in (Happening.KILL, Happening.LURE):
            self._count(event, scored=scored)
            return
        said = _words(view, event)
        if reaction.words is not None:
            said = reaction.words, reaction.colour, _WORDS_SIZE
        words, colour, size = said or ("", INK, 0)
        points = f"+{event.points}" if said and event.points and scored else ""
        if words or points:
            place, size = complex(*event.state[:2]), _NUMBER_SIZE if points else size
            self._showing.append(_PopUp(place, points or words, words * bool(points), colour, size))

    def _count(self, event: Event, *, scored: bool) -> None:
        """One pop-up counts a swarm's losses for as long as they keep coming."""
        going = (x for x in self._showing if x.streak and x.age_play_s < _STREAK_PLAY_S)
        if (pop_up := next(going, None)) is None:
            pop_up = _PopUp(complex(*event.state[:2]), "", "", BATTERY, _NUMBER_SIZE)
            self._showing.append(pop_up)
        many, points = pop_up.streak or (0, 0)
        many, points = pop_up.streak = many + 1, points + event.points
        count = f"{many} DOWN" if many > 1 else ""
        paid = bool(scored and points)
        pop_up.headline, pop_up.under = (f"+{points}", count) if paid else (count, "")
        pop_up.size = _NUMBER_SIZE if paid else _WORDS_SIZE
        pop_up.age_play_s = min(pop_up.age_play_s, 0.3)

    def advance(self, play_s: float) -> None:
        for pop_up in self._showing:
            pop_up.age_play_s += play_s
        self._showing = [x for x in self._showing if x.age_play_s < _LIFE_PLAY_S][-_MOST:]

    def draw(self, canvas: Canvas, camera: Camera, clear_of: FRect, *, still: bool) -> None:
        """A new pop-up pushes older ones up, and they stay there."""
        taken = [clear_of]
        for pop_up in reversed(self._showing):
            age, (x, y) = pop_up.age_play_s, camera.point_of(pop_up.place)
            y -= _CLEAR + pop_up.lift + (0 if still else 14 * (1 - math.exp(-4 * age)))
            size, under = pop_up.size, pop_up.under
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


def _words(view: View, event: Event) -> tuple[str, Colour, int] | None:
    """The words that depend on more than the kind of event, with their colour and size."""
    what, body, chain = event.what, event.body, view.defenders[event.seat].chain
    if what is Happening.BURST and body.kind is not Kind.DEFENDER:
        return "COPIED", of_law(body.law), _WORDS_SIZE
    if what is Happening.CHAIN_LAPSE:
        return f"CHAIN DOWN TO ×{chain}", QUIET, _WORDS_SIZE
    if what is not Happening.REFUEL:
        return None
    if chain or (body.kind is Kind.DEPOT and body.ration):
        return f"×{chain}" if chain else f"+{body.ration:.1f} m/s", FUEL, _NUMBER_SIZE
    return "REFUELLED", FUEL, _WORDS_SIZE
