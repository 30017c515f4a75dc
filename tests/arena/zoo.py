"""PettingZoo does not install on Python 3.15. There a test runs up to its first use, and skips."""

import sys
from functools import partial
from importlib.util import find_spec

import pytest

from orbital_defense.arena import rl

if _INSTALLED := sys.version_info < (3, 15) or find_spec("pettingzoo"):
    from pettingzoo.test import parallel_api_test, parallel_seed_test


def _make(name, *words, **options):
    if not _INSTALLED:
        pytest.skip("PettingZoo does not install on this Python")
    return getattr(rl, name)(*words, **options)


parallel_env, parallel_env_v1 = partial(_make, "parallel_env"), partial(_make, "parallel_env_v1")


def check_parallel(make, level):
    env = make(level)
    parallel_api_test(env, num_cycles=100)
    parallel_seed_test(partial(make, level), num_cycles=100)
