"""The adapter by which a law flies a match's swarms, each as one array."""

from collections import defaultdict
from itertools import repeat
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game import tuning
from orbital_defense.game.bodies import NO_PREY, Roster
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.command import STEPS, Command
from orbital_defense.game.view import View
from orbital_defense.guidance.flock import Obstacle
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.pilots.hunter import Hunter, Matchup
from orbital_defense.pilots.registry import hunter_for

_PLUME_TICKS = ticks(tuning.PLUME_PLAY_S)
_BERTH = 110.0  # m
_CORE = 0.6 * tuning.PLUME_REACH


class _Pack(NamedTuple):
    """The craft that have one law, one airframe and one prey."""

    hunter: Hunter
    prey: int  # a row
    rows: Ints
    ids: list[int]
    flying: Flags
    tanks: Floats
    shunned: tuple[int, ...]  # the rows of the solid things that it steers round


class SwarmPilot:
    def __init__(self) -> None:
        self._roster: Roster | None = None
        self._packs: list[_Pack] = []
        self._hunters: dict[tuple[str, Matchup], Hunter] = {}
        self._plumes: list[tuple[int, Obstacle]] = []  # each as it was at the tick of its burst

    def commands(self, view: View) -> dict[int, Command]:
        """The command of every craft of a swarm that has a prey, by id."""
        if view.roster is not self._roster:
            self._roster, self._packs = view.roster, self._muster(view)
        plumes, commands = self._exhaust(view), dict[int, Command]()
        for hunter, prey, rows, ids, flying, tanks, shunned in self._packs:
            leader = view.states[prey]
            obstacles = [x._replace(state=x.state - leader) for x in plumes]
            for row in shunned:
                radius = view.roster.bodies[row].radius
                obstacles.append(Obstacle(view.states[row] - leader, radius, _BERTH))
            relative = view.states.take(rows, axis=0) - leader
            accel = hunter.steer_packs(view.tick, relative, tanks, flying, obstacles)
            steps = (accel.T[:2] * (STEPS / hunter.matchup.accel)).astype(int)
            thrusts = zip(*(steps / STEPS).tolist(), strict=True)
            fields = zip(thrusts, repeat(None), repeat(False), repeat(False))
            # This is `Command._make`, less a call of Python for each craft.
            commands.update(zip(ids, map(tuple.__new__, repeat(Command), fields), strict=True))
        return commands

    def _muster(self, view: View) -> list[_Pack]:
        roster, alike = view.roster, defaultdict(list)
        for row in roster.swarm:
            body = roster.bodies[row]
            if body.prey != NO_PREY:
                alike[body.law, body.max_accel, body.prey, body.wary].append(row)
        packs = []
        for (law, accel, _, wary), rows in alike.items():
            key = law, Matchup(view.conditions.n, accel)
            if key not in self._hunters:
                self._hunters[key] = hunter_for(*key)
            ids, flying = [roster.bodies[row].id for row in rows], np.ones((len(rows), 1), bool)
            tanks = np.full(len(rows), roster.bodies[rows[0]].tank)
            hunter, prey, shunned = self._hunters[key], roster.prey_of(rows[0]), roster.solid * wary
            packs.append(_Pack(hunter, prey, np.array(rows), ids, flying, tanks, shunned))
        return packs

    def _exhaust(self, view: View) -> list[Obstacle]:
        """The plume of each recent burst, which goes on as its craft would have."""
        for key, (up, along) in view.bursts.items():
            if key < view.roster.seats and (up or along):
                kick = np.array([up, along, 0])
                state = view.states[key] - np.concatenate((0 * kick, kick))
                line = kick * (-tuning.PLUME_LENGTH / magnitude(kick))
                plume = Obstacle(state, _CORE, tuning.PLUME_REACH - _CORE, line)
                self._plumes.append((view.tick, plume))
        self._plumes = [x for x in self._plumes if view.tick - x[0] < _PLUME_TICKS]
        plumes = []
        for tick, plume in self._plumes:
            state = plume.state.copy()
            state[:3] += state[3:] * ((view.tick - tick) * TICK_ORBIT_S)
            plumes.append(plume._replace(state=state))
        return plumes
