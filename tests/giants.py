"""A shipped giant that has arrived, with nothing else in its sky but its world."""

import numpy as np
from msgspec.structs import replace

from orbital_defense.game.bodies import Kind
from orbital_defense.game.giants.plan import GiantTable
from orbital_defense.game.giants.rig import GiantState
from orbital_defense.game.level import DefenderTable, Setup
from orbital_defense.match.match import Match
from orbital_defense.store.levels import find_level
from tests.scenes import Scene


def giant_setup(world, weapons=(), **keys):
    level = find_level(f"{world}-boss").level
    plan = GiantTable.of(level)
    phases = tuple(
        replace(phase, attacks=tuple(x for x in phase.attacks if x.weapon in weapons))
        for phase in plan.phases
    )
    keys = {"depots": (), "defender": DefenderTable(hull=9), **keys}
    level = replace(level, giant=replace(plan, phases=phases), boss=replace(level.boss, at_s=0))
    return Setup("giant", replace(level, **keys))


class Duel(Scene):
    def __init__(self, world, *weapons, **keys):
        self.match = Match(giant_setup(world, weapons, **keys))
        self.views = [self.match.view]
        self.step(times=299)

    @property
    def giant(self):
        return GiantState.of(self.view)

    def state_of(self, pin):
        return self.view.states[self.view.roster.row[pin.id]]

    def put(self, up, along):
        """Set the defender at this place from the keel, moving with it."""
        state = self.state_of(self.giant.held[0]) + np.array([up, along, 0, 0, 0, 0])
        self.match.world.sky.move(0, state)
        return self.step()

    def put_on_hull(self, forward, side):
        return self.put(*self.giant.offset(self.view.tick, forward, side))

    def wound(self):
        """Deal the first weak point of the phase a blow, as any weapon does."""
        world, key = self.match.world, self.giant.weak_points[0].id
        world.sealed = frozenset()
        world.damage(world.sky.roster.row[key], world.defenders[0])
        return self.step()

    def to_phase(self, phase):
        while self.giant.phase != phase:
            self.wound()
        return self

    def debris(self):
        return [self.view.roster.bodies[row] for row in self.view.roster.rows_of(Kind.DEBRIS)]
