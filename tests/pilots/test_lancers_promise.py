"""Whatever the defender does, the saddle-point law captures no later than the game's value."""

from functools import partial

import numpy as np
import pytest

from benchmarks.duels import first_starts
from orbital_defense.arena.testbed.flight import fly
from orbital_defense.arena.testbed.options import terms_for
from orbital_defense.arena.testbed.pilots import Hunters
from orbital_defense.arena.testbed.terms import Ending
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.guidance import capture_time
from orbital_defense.guidance.reach import reach_table
from orbital_defense.guidance.thrust import magnitude, unit
from orbital_defense.orbit import transition
from orbital_defense.pilots.attackers.lancer import Lancer
from orbital_defense.pilots.attackers.warden import Warden
from orbital_defense.pilots.attackers.wraith import SWITCH, Wraith
from orbital_defense.pilots.batch import BatchPilot
from tests.duels import SPARE, flown
from tests.scenes import N

LATE_TICKS = 2  # a capture is counted at the end of its tick, and the value comes from a table


class Matadors(BatchPilot):
    """Each waits for its own time and range, then sidesteps at its own slant, and may reverse."""

    def __init__(self, terms, seeds):
        chance, count = np.random.default_rng(seeds[0]), len(seeds)
        self._habits = np.array(
            (
                chance.integers(0, 200, count) * chance.integers(0, 2, count),
                np.where(chance.random(count) < 0.3, chance.uniform(50, 500, count), np.inf),
                chance.uniform(0, 2.5, count) ** 2 * chance.integers(0, 2, count),
                np.where(chance.random(count) < 0.5, chance.integers(3, 60, count), np.inf),
            )
        )

    def steer(self, sight):
        wait_ticks, wait_m, slant, reverse_ticks = self._habits[..., None]
        offset, drift = sight.relative[:3, 0].T, sight.relative[3:, 0].T
        line = unit(offset)
        opening = np.vecdot(line, drift)[:, None]
        aside = unit(opening * line - drift + 1e-9 * line[:, (1, 0, 2)] * (1, -1, 0))
        aside *= (-1) ** (sight.ages // reverse_ticks)
        begun = (sight.ages >= wait_ticks) & (magnitude(offset)[:, None] < wait_m)
        return (unit(np.where(opening < 0, aside - slant * line, -line)) * begun).T[:, None]

    def keep(self, kept):
        self._habits = self._habits[:, kept]


def late_ticks(seed, runs, **options):
    """How late each capture was, of those that the game's value says the tank can pay for."""
    terms = terms_for("gutman", **options)
    starts = first_starts(terms, runs, seed)
    drifts = np.random.default_rng(seed).normal(0, 0.3, (terms.axes, runs // 2))
    starts.craft[3 : 3 + terms.axes, 1, : runs // 2] += drifts
    results = fly(terms, starts, partial(Hunters, Lancer), Matadors)[0]
    paid_for = min(terms.fuel / terms.accel("attacker"), terms.last_tick * TICK_ORBIT_S)
    promised = results.value_orbit_s < paid_for - LATE_TICKS * TICK_ORBIT_S
    ticks = np.where(results.ending == Ending.CAPTURE, results.ticks, np.inf)
    return (ticks - results.value_orbit_s / TICK_ORBIT_S)[promised]


@pytest.mark.parametrize("seed", range(8))
def test_no_evader_delays_a_capture_past_the_value_on_any_tanks_and_terms(seed):
    chance = np.random.default_rng(seed)
    late = late_ticks(
        seed,
        150,
        thrust=1 + 10 ** chance.uniform(-1.3, 0),
        fuel=(1000, 30, 100, 20)[seed % 4],
        defender_fuel=10 ** chance.uniform(0.5, 2),
        range=chance.uniform(300, 2000),
        radius=chance.choice((5, 12, 30, 30, 80)),
        altitude_km=chance.choice((200, 500, 20_200)),
        space=("plane", "plane", "3d")[seed % 3],
        seconds=15,
    )
    assert len(late) > 20
    assert late.max() <= LATE_TICKS


def test_a_large_tank_does_not_tempt_the_lancer_to_leave_a_sidestep_for_a_later_pass():
    results = flown("gutman", "sidestep", 60, **SPARE)
    assert (results.ticks <= results.value_orbit_s / TICK_ORBIT_S + LATE_TICKS).all()


@pytest.mark.parametrize("law", [Wraith, Warden])
def test_a_strike_lands_when_the_law_that_makes_it_said_it_would(law):
    terms, due = terms_for("gutman", **SPARE), np.full(100, np.inf)

    class Promising(law):
        runs = np.arange(100)

        def steer(self, age_ticks, relative, fuel):
            accel = super().steer(age_ticks, relative, fuel)
            forced = getattr(self, "_wraith", self).lancer.forced_orbit_s
            first = (forced < SWITCH.strike_s) & np.isinf(due[self.runs])
            due[self.runs[first]] = age_ticks + forced[first] / TICK_ORBIT_S
            return accel

        def keep(self, rows):
            super().keep(rows)
            self.runs = self.runs[rows]

    results = fly(terms, first_starts(terms, 100, 0), partial(Hunters, Promising), Matadors)[0]
    assert (results.ending == Ending.CAPTURE).all()
    assert np.isfinite(due).all()
    assert (results.ticks <= due + LATE_TICKS).all()


@pytest.mark.parametrize("axes", [2, 3])
def test_a_graze_that_falls_between_the_tables_times_is_found(axes):
    grazes = [[x, 0, 0, 0, 20, 0] for x in (29.5, 31.5)]
    states = np.array(grazes) @ transition(N, -18.0)[0].T
    table, horizon = reach_table(N, (0.0006,), 30.0, axes), np.full(2, 100.0)
    assert capture_time(states[0], N, 0.0066, 0.006, 30) < 18
    graze = table.first_pass(0, states, horizon)
    assert graze.found.tolist() == [True, False]
    assert graze.time_to_go[0] == pytest.approx(18, abs=0.1)
    assert unit(graze.miss_direction[0]) == pytest.approx([1, 0, 0], abs=0.05)
    assert not table.first_pass(0, states, np.full(2, 17.0)).found.any()
