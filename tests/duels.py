"""Small batches on the testbed."""

from functools import partial

import numpy as np

from benchmarks.duels import first_starts
from orbital_defense.arena.testbed.flight import fly
from orbital_defense.arena.testbed.options import terms_for
from orbital_defense.arena.testbed.pilots import Hunters, Runners
from orbital_defense.arena.testbed.roster import maker_named
from orbital_defense.pilots.batch import BatchPilot

SPARE = {"thrust": 1.3, "fuel": 100, "defender_fuel": 100}


def chase_together(law, evasion, terms, starts):
    """From the classes of a hunter and a runner."""
    return fly(terms, starts, partial(Hunters, law), partial(Runners, evasion))[0]


def flown(attacker, defender, runs=20, seed=0, **options):
    terms = terms_for(attacker, **options)
    pilots = (
        maker_named(attacker, "attacker", terms.task),
        maker_named(defender, "defender", terms.task),
    )
    return fly(terms, first_starts(terms, runs, seed), *pilots)[0]


def placed(terms, attackers, defender=None, debris=None):
    """Starts with these states: encounter × six, or encounter × body × six."""
    starts = first_starts(terms, len(attackers), 0)
    starts.craft[:, 1:] = np.reshape(attackers, (len(attackers), -1, 6)).T
    if defender is not None:
        starts.craft[:, 0] = np.transpose(defender)
    if debris is not None:
        starts.debris[:] = np.reshape(debris, (len(attackers), -1, 6)).T
    return starts


class Coast(BatchPilot):
    def __init__(self, terms, seeds):
        pass

    def steer(self, sight):
        return np.zeros((3, *sight.fuel.shape))


def coasted(terms, *states, **more):
    return fly(terms, placed(terms, *states, **more), Coast, Coast)[0]
