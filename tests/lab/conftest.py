from functools import cache

import pytest

from tests.lab.studies import written


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """Runs a study with its default options, once for all the tests that ask."""
    return cache(lambda name: written(tmp_path_factory.mktemp(name), name))
