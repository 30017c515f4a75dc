"""The adapter by which a hunter's law flies an attacker or a tanker in a match."""

import numpy as np

from orbital_defense.game.bodies import NO_PREY, Body, Kind
from orbital_defense.game.command import COAST, Command, in_steps
from orbital_defense.game.view import View
from orbital_defense.pilots.appointment import Tanker
from orbital_defense.pilots.clearance import kept_clear
from orbital_defense.pilots.hunter import Hunter, Matchup, Mind
from orbital_defense.pilots.registry import hunter_for

_STATION_LAW = "pd"  # the one that stops where it is sent


class HunterPilot:
    """The craft with this id gets a new hunter when its law, its prey or its station changes."""

    _body: Body  # as it was when its hunter took over

    def __init__(self, craft: int) -> None:
        self._craft, self._since_tick = craft, 0
        self._hunter: Hunter | None = None

    def command(self, view: View) -> Command:
        row = view.roster.row[self._craft]
        body, hunter = view.roster.bodies[row], self._hunter
        if body.prey == NO_PREY:
            self._hunter = None
            return COAST
        if hunter is None or (self._body is not body and _orders(self._body) != _orders(body)):
            self._body, self._since_tick = body, view.tick if hunter else body.born_tick
            hunter = self._hunter = _hunter(view, body)
        relative = (view.states[row] - view.states[view.roster.prey_of(row)])[None]
        if body.station:
            relative[0, :2] -= body.station
        fuel = np.array([view.fuel[body.id]])
        ((up, along, _),) = hunter.steer(view.tick - self._since_tick, relative, fuel).tolist()
        wish = complex(up / body.max_accel, along / body.max_accel)
        if body.wary:
            wish = kept_clear(view, wish, row=row, rows=np.array(view.roster.solid, int))
        thrust = in_steps(wish.real, wish.imag)
        return Command(thrust, None, False, hunter.bursts())

    def mind(self, view: View) -> Mind | None:
        """What the hunter was thinking in `view`, which is the one in which it last steered."""
        if self._hunter is None or self._body.station:
            return None
        row = view.roster.row[self._craft]
        prey = view.states[view.roster.prey_of(row)]
        return self._hunter.mind(view.tick - self._since_tick, view.states[row], prey)


def _orders(body: Body) -> tuple[object, ...]:
    return body.law, body.max_accel, body.burst, body.prey, body.station


def _hunter(view: View, body: Body) -> Hunter:
    matchup = Matchup(view.conditions.n, body.max_accel, burst=body.burst)
    if body.kind is Kind.TANKER:
        return Tanker(matchup)
    return hunter_for(_STATION_LAW if body.station else body.law, matchup)
