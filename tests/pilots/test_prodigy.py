import subprocess
import sys

import numpy as np
import pytest

from orbital_defense.arena.duel.batches import times_over_value
from orbital_defense.arena.testbed.terms import Ending
from orbital_defense.guidance.line_of_sight import LineOfSight
from orbital_defense.pilots.attackers.prodigy import Prodigy
from tests.duels import SPARE, flown


@pytest.mark.parametrize("defender", ["evade", "lq", "random", "hold"])
def test_it_catches_each_evader_and_the_perfect_one_in_nearly_the_games_value(defender):
    results = flown("learned", defender, 40, 3000, **SPARE)
    assert np.mean(results.ending == Ending.CAPTURE) >= 0.95
    assert np.nanmedian(times_over_value(results)) <= 1.15


def test_it_flies_on_numpy_alone_from_a_small_file():
    script = (
        "import sys; from tests.duels import flown; flown('learned', 'hold', 1);"
        "sys.exit(bool({'torch', 'gymnasium', 'scipy'} & sys.modules.keys()))"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Prodigy.weights.parents[2])
    assert Prodigy.weights.stat().st_size < 200_000


def test_the_line_of_sight_points_at_the_prey_and_holds_all_of_the_relative_velocity():
    relative = np.random.default_rng(0).normal(size=(20, 6)) * [500, 500, 500, 2, 2, 2]
    line = LineOfSight.of(relative)
    np.testing.assert_allclose(line.along * line.distance[:, None], -relative[:, :3])
    velocity = line.closing[:, None] * line.along - line.crossing[:, None] * line.across
    np.testing.assert_allclose(velocity, relative[:, 3:], atol=1e-6)
