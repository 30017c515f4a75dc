"""Lanes of ice on circular orbits, which shear past each other without end.

A piece has a place in its lane's queue, which says when it will pass the slot. Its own height sets
its speed, so a gap is square to the lane as it passes the slot, and slants before and after.
"""

import math
from collections.abc import Iterator, Mapping
from random import Random
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from msgspec import Meta

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.bounds import Place, Reach
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Level, RuleTable, Table
from orbital_defense.game.rule import Rule
from orbital_defense.game.view import RuleState

MOST_PIECES = 1500
_RENEW_TICKS = ticks(5.0)  # all lanes at once, since each change of the roster is dear
_CLEAR_START = 150.0  # m from a defender or a ward to the edge of the nearest piece
_UNEVEN = 0.4  # the seed makes each spacing, and each run between gaps, this share more or less

_Size: TypeAlias = Annotated[float, Meta(ge=5, le=150)]
_Stretch: TypeAlias = Annotated[float, Meta(ge=10, le=10_000)]


class Lane(Table, frozen=True):
    height_m: Annotated[float, Meta(ge=-3000, le=3000)]  # of its middle, above the slot
    width_m: Annotated[float, Meta(ge=0, le=3000)] = 0.0
    spacing_m: _Stretch = 150.0  # along the lane, from one piece to the next
    radius_m: tuple[_Size, _Size] = (14.0, 70.0)  # the least and the most; small ones are commoner
    gap_m: Annotated[float, Meta(ge=0, le=10_000)] = 0.0  # clear, from edge to edge
    gap_every_m: _Stretch = 900.0  # of ice between two gaps


class IceTable(RuleTable, frozen=True):
    rule = "ice"
    lanes: Annotated[tuple[Lane, ...], Meta(min_length=1, max_length=24)]
    reach_m: Annotated[float, Meta(ge=2000, le=6000)] = 3600.0  # each way along the orbit


class IceState(RuleState, frozen=True):
    rule = "ice"
    lanes: Annotated[tuple[Place, ...], Meta(max_length=24)]  # the height and the width of each
    reach: Reach


class _Piece(NamedTuple):
    queued: float  # m upstream of the slot at the start, were it in the middle of its lane
    height: float
    radius: float


class _Stream:
    """The pieces of one lane that are still upstream of the field."""

    def __init__(self, lane: Lane, reach: float, chance: Random) -> None:
        self._lane, self._reach = lane, reach
        self._queue = _pieces(lane, -2 * reach, chance)
        self._waiting = [next(self._queue)]

    def due(self, n: float, tick: int) -> Iterator[tuple[float, Floats]]:
        """The radius and the state of each piece that has come within reach."""
        middle = abs(self._lane.height_m)
        flowed = 1.5 * n * middle * TICK_ORBIT_S * tick
        while self._waiting[-1].queued - flowed < 2 * self._reach:  # none is below half speed
            self._waiting.append(next(self._queue))
        waiting, self._waiting = self._waiting, []
        for piece in waiting:
            y = (piece.queued - flowed) * piece.height / middle
            if piece is waiting[-1] or (piece.queued > flowed and abs(y) > self._reach):
                self._waiting.append(piece)
            elif abs(y) <= self._reach:
                yield piece.radius, np.array([piece.height, y, 0, 0, -1.5 * n * piece.height, 0])


def _pieces(lane: Lane, queued: float, chance: Random) -> Iterator[_Piece]:
    def uneven(length: float) -> float:
        return length * chance.uniform(1 - _UNEVEN, 1 + _UNEVEN)

    least, most = lane.radius_m
    gap_at = queued + lane.gap_every_m * chance.random()
    while True:
        size = chance.random()
        height = lane.height_m + lane.width_m * chance.uniform(-0.5, 0.5)
        yield _Piece(
            queued, float(round(height)), float(round(least + (most - least) * size * size))
        )
        if lane.gap_m and queued >= gap_at:
            queued += lane.gap_m + 2 * most
            gap_at = queued + uneven(lane.gap_every_m)
        else:
            queued += uneven(lane.spacing_m)


class IceRule(Rule):
    id, table_type, state_type = "ice", IceTable, IceState
    bars = ("slot", "run", "asteroid")
    order = 200  # after the rules that place a ward
    state: IceState

    def __init__(self, fight: Fight, earlier: Mapping[str, Rule]) -> None:
        super().__init__(fight, earlier)
        given = IceTable.of(fight.setup.level)
        assert given
        self.state = IceState(tuple((x.height_m, x.width_m) for x in given.lanes), given.reach_m)
        self._streams = [
            _Stream(lane, given.reach_m, Random(f"{fight.setup.seed} ice {number}"))
            for number, lane in enumerate(given.lanes)
        ]

    @classmethod
    def faults(cls, level: Level) -> Iterator[str]:
        given = IceTable.of(level)
        if not given:
            return
        for number, lane in enumerate(given.lanes, 1):
            key = f"ice.lanes[{number}]"
            if abs(lane.height_m) < 1:
                yield f"{key}.height_m: a lane level with the slot never moves. Write 1 or more"
            elif lane.width_m > abs(lane.height_m):
                yield f"{key}.width_m: expected at most {abs(lane.height_m):g}, the lane's height"
            if lane.radius_m[0] > lane.radius_m[1]:
                yield f"{key}.radius_m: expected the least first, then the most"
        if (count := sum(2 * given.reach_m / x.spacing_m for x in given.lanes)) > MOST_PIECES:
            yield (
                f"ice.lanes: expected at most {MOST_PIECES} pieces, found about {count:.0f}. "
                "Write a larger spacing_m"
            )

    def go_on(self, pick: str | None) -> None:
        fight, sky = self.fight, self.fight.sky
        if fight.tick % _RENEW_TICKS:
            return
        beyond = (np.abs(sky.states[:, 1]) > self.state.reach).nonzero()[0].tolist()
        if gone := {row for row in beyond if fight.body(row).terrain}:
            sky.remove(gone)
        armed_tick = fight.tick and fight.tick + ticks(tuning.FAIR_PLAY_S)
        guarded = sky.states[list(sky.roster.rows_of(Kind.DEFENDER, Kind.WARD)), :2].tolist()
        sky.add(
            [
                (Body(-1, Kind.DEBRIS, radius, fight.tick, armed_tick, terrain=True), state)
                for stream in self._streams
                for radius, state in stream.due(fight.conditions.n, fight.tick)
                if all(_apart(state, x, y) > radius + _CLEAR_START for x, y in guarded)
            ]
        )


def _apart(state: Floats, x: float, y: float) -> float:
    x, y = state.item(0) - x, state.item(1) - y
    return math.sqrt(x * x + y * y)
