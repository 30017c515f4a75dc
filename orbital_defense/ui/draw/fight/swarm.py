"""Swarms, drawn in batches: their craft, the sparks of those lost, and what splits them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pygame

from orbital_defense.arrays import Ints, Points
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Roster
from orbital_defense.game.clock import WARP
from orbital_defense.game.events import Happening
from orbital_defense.game.view import View
from orbital_defense.ui.draw import sprites, streaks
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.particles import SPARK_WIDTH
from orbital_defense.ui.draw.fight.reactions import OF_ONE_IN_A_SWARM
from orbital_defense.ui.draw.palette import (
    BATTERY,
    DANGER,
    FAINT,
    OWN,
    QUIET,
    Colour,
    dimmed,
    of_law,
)

_SIZE = 7.5  # in layout units
_TURNS = 36
_LEAN_ORBIT_S = 40.0  # a craft points where its thrust will have it going this much later
_TAIL_PLAY_S = 0.22
_POP_PLAY_S, _POP_REACH, _MOST_POPS = 0.5, 85.0, 10
_RAYS = np.exp(1j * 2.4 * np.arange(11)) * np.linspace(0.45, 1, 11)
_POP_COLOURS = {Happening.STING: DANGER, Happening.RUN_DRY: FAINT}
_RIM = np.exp(1j * math.tau * np.arange(26) / 26) * tuning.PLUME_REACH * 0.8
_EXHAUST: Points = np.concatenate(
    [_RIM + tuning.PLUME_LENGTH * (_RIM.real > 0) * x for x in (0.3, 0.65, 1)]
)
_EXHAUST = np.unique(_EXHAUST)
_PIP_RAD = np.linspace(-0.46, 0.46, tuning.STINGS)  # under the craft, between its gauges
_PIPS = np.stack((np.sin(_PIP_RAD), np.cos(_PIP_RAD)), axis=1)


class _Mark(NamedTuple):
    """Something that drifts and fades."""

    place: complex
    velocity: complex  # m a second of play
    born_play_s: float
    colour: Colour
    way: complex = 1


class Swarms:
    def __init__(self) -> None:
        self._play_s = 0.0
        self._pops: list[_Mark] = []
        self._plumes: list[_Mark] = []

    def see(self, view: View) -> None:
        for event in view.events:
            x, y, vx, vy = event.state
            place, velocity = complex(x, y), complex(vx, vy) * WARP
            if event.body.swarm and event.what in OF_ONE_IN_A_SWARM:
                colour = _POP_COLOURS.get(event.what, BATTERY)
                self._pops.append(_Mark(place, 0.3 * velocity, self._play_s, colour))
            elif event.what is Happening.BURST and event.body.id < view.roster.seats:
                kick = complex(*view.bursts.get(event.body.id, (0, 0)))
                if kick and view.roster.swarm:
                    velocity -= kick * WARP
                    self._plumes.append(
                        _Mark(place, velocity, self._play_s, OWN, -kick / abs(kick))
                    )

    def advance(self, play_s: float) -> None:
        now = self._play_s = self._play_s + play_s
        if self._pops or self._plumes:
            self._pops = [x for x in self._pops[-_MOST_POPS:] if now - x.born_play_s < _POP_PLAY_S]
            self._plumes = [x for x in self._plumes if now - x.born_play_s < tuning.PLUME_PLAY_S]

    def draw(self, canvas: Canvas, moment: Moment) -> None:
        for plume in self._plumes:
            self._draw_plume(canvas, moment, plume)
        if self._pops:
            self._draw_pops(canvas, moment)
        if moment.view.roster.swarm:
            for law, rows in _rows_by_law(moment.view.roster).items():
                _draw_craft(canvas, moment, law, rows)

    def _draw_plume(self, canvas: Canvas, moment: Moment, plume: _Mark) -> None:
        """The exhaust streams out to fill the space that a swarm keeps clear of."""
        age = self._play_s - plume.born_play_s
        reaches: Points = plume.way * _EXHAUST * (1 - math.exp(-9 * age - 0.2))
        places: Points = plume.place + plume.velocity * age + reaches
        heads = moment.camera.spots(places)
        light = np.full(
            len(heads), min(0.7 if moment.calm else 1.0, 2 * (1 - age / tuning.PLUME_PLAY_S))
        )
        tails = moment.camera.vectors(reaches * 0.16)
        streaks.draw(canvas, heads, tails, light, plume.colour, SPARK_WIDTH)

    def _draw_pops(self, canvas: Canvas, moment: Moment) -> None:
        alike = defaultdict(list)
        for pop in self._pops:
            age = self._play_s - pop.born_play_s
            alike[pop.colour].append((pop.place + pop.velocity * age, age / _POP_PLAY_S))
        for colour, pops in alike.items():
            places, shares = (np.array(x)[:, None] for x in zip(*pops, strict=True))
            rays = _POP_REACH * _RAYS * (1 - 0.75 * (1 - shares) ** 2)
            light = np.minimum(1.5 * (1 - shares), 0.6 if moment.calm else 1.0).repeat(len(_RAYS))
            heads, tails = moment.camera.spots(places + rays), moment.camera.vectors(rays)
            tails *= 0.9 - 0.6 * shares
            streaks.draw(canvas, heads.ravel(), tails.ravel(), light, colour, SPARK_WIDTH)


def nearest_of_swarm(moment: Moment) -> int:
    """The row of the craft that stands for all the swarms in markers and captions."""
    rows = np.concatenate(list(_rows_by_law(moment.view.roster).values()))
    offsets = moment.points.view(np.complex128).ravel().take(rows) - complex(*moment.own_point)
    return int(rows[np.abs(offsets).argmin()])


def draw_stings(canvas: Canvas, view: View, at: Point, radius: float) -> None:
    """A pip for each sting that makes up a hit."""
    stung = np.arange(tuning.STINGS) < view.defender.stings
    canvas.sparks(at + radius * _PIPS, (dimmed(QUIET, 0.45), DANGER), stung.astype(np.intp), 3.4)
    if view.defender.stings == tuning.STINGS - 1:
        canvas.glow((at[0], at[1] + radius), radius, dimmed(DANGER, 0.6))


def baking(unit: float) -> Iterator[object]:
    for law, breed in tuning.BREEDS.items():
        for turn in range(_TURNS if breed.brood else 0):
            yield _dart(law, sprites.stepped(_SIZE * unit), turn)


def _draw_craft(canvas: Canvas, moment: Moment, law: str, rows: Ints) -> None:
    view, camera = moment.view, moment.camera
    points = np.minimum(np.maximum(moment.points.take(rows, axis=0), -1e5), 1e5)
    going = view.states[rows, 3:5] + _LEAN_ORBIT_S * view.accels[rows, :2]
    vectors = camera.vectors(going.view(np.complex128).ravel() * (_TAIL_PLAY_S * WARP))
    heads = points.view(np.complex128).ravel()
    streaks.draw(canvas, heads, vectors, np.full(len(rows), 0.7), of_law(law), SPARK_WIDTH)
    turns = (
        np.rint(np.arctan2(vectors.imag, vectors.real) * (-_TURNS / math.tau)).astype(int) % _TURNS
    )
    darts = _darts(law, sprites.stepped(_SIZE * camera.craft_size * canvas.unit))
    canvas.stamp(list(map(darts.__getitem__, turns.tolist())), points)


@lru_cache(maxsize=2)
def _rows_by_law(roster: Roster) -> dict[str, Ints]:
    rows = defaultdict(list)
    for row in roster.swarm:
        rows[roster.bodies[row].law].append(row)
    return {law: np.array(found) for law, found in rows.items()}


@lru_cache(maxsize=8)
def _darts(law: str, radius: int) -> list[pygame.Surface]:
    return [_dart(law, radius, turn) for turn in range(_TURNS)]


@lru_cache(maxsize=8 * _TURNS)
def _dart(law: str, radius: int, turn: int) -> pygame.Surface:
    """The sprite is cut down to what any turn can cover, since its corners cost as much to draw."""
    whole = sprites.shape(law, of_law(law), radius, turn * math.tau / _TURNS)
    box = pygame.Rect(0, 0, *(2 * math.ceil(1.2 * radius) + 2,) * 2)
    return whole.subsurface(box.move_to(center=whole.get_rect().center).clip(whole.get_rect()))
