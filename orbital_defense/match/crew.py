"""The game's own pilots in a match's attackers and tankers."""

from typing import NamedTuple

import numpy as np

from orbital_defense.game.bodies import NO_PREY, Body, Kind
from orbital_defense.game.command import COAST, Command, in_steps
from orbital_defense.game.view import View
from orbital_defense.pilots.appointment import Tanker
from orbital_defense.pilots.hunter import Hunter, Matchup, Mind
from orbital_defense.pilots.registry import hunter_for

_STATION_LAW = "pd"  # the one that stops where it is sent


class _Seat(NamedTuple):
    body: Body
    hunter: Hunter
    since_tick: int


class Crew:
    """A craft gets a new pilot when its law, its prey or its station changes."""

    def __init__(self) -> None:
        self._seats: dict[int, _Seat] = {}
        self._last_seats: dict[int, _Seat] = {}

    def start_tick(self) -> None:
        """The pilots that are not asked for a command in this tick are let go."""
        self._seats, self._last_seats = {}, self._seats

    def command(self, view: View, row: int) -> Command:
        body = view.roster.bodies[row]
        if body.prey == NO_PREY:
            return COAST
        seat = self._last_seats.get(body.id)
        if seat is None or (seat.body is not body and _orders(seat.body) != _orders(body)):
            seat = _Seat(body, _hunter(view, body), view.tick if seat else body.born_tick)
        self._seats[body.id] = seat
        relative = (view.states[row] - view.states[view.roster.prey_of(row)])[None]
        if body.station:
            relative[0, :2] -= body.station
        fuel = np.array([view.fuel[body.id]])
        ((up, along, _),) = seat.hunter.steer(view.tick - seat.since_tick, relative, fuel).tolist()
        thrust = in_steps(up / body.max_accel, along / body.max_accel)
        return Command(thrust, None, False, seat.hunter.bursts())

    def mind(self, view: View, row: int) -> Mind:
        """`view` is the one in which it last steered."""
        body = view.roster.bodies[row]
        seat = self._seats.get(body.id)
        if seat is None or body.station:
            return Mind(body.law)
        prey = view.states[view.roster.prey_of(row)]
        return seat.hunter.mind(view.tick - seat.since_tick, view.states[row], prey)


def _orders(body: Body) -> tuple[object, ...]:
    return body.law, body.max_accel, body.burst, body.prey, body.station


def _hunter(view: View, body: Body) -> Hunter:
    matchup = Matchup(view.conditions.n, body.max_accel, burst=body.burst)
    if body.kind is Kind.TANKER:
        return Tanker(matchup)
    return hunter_for(_STATION_LAW if body.station else body.law, matchup)
