import os
import random
import signal

import pytest
from hypothesis import settings

os.environ["SDL_VIDEODRIVER"] = "dummy"
os.environ["SDL_AUDIODRIVER"] = "dummy"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Or each process that a test starts would compile the game afresh.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# A shell's background job ignores Ctrl-C, and a process that a test interrupts inherits that.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.register_profile(
    "long", database=None, deadline=20_000, max_examples=3000, derandomize=False
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Every test, and every process that it starts, has user folders of its own."""
    folder = tmp_path / "home"
    monkeypatch.setenv("ORBITAL_DEFENSE_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def same_luck():
    """The window draws a run's fresh seed from `random`, so a test meets the same run each time."""
    random.seed(0)


@pytest.fixture(autouse=True)
def no_real_audio(monkeypatch):
    """Importing PettingZoo on Linux sets a driver of its own choosing."""
    monkeypatch.setenv("SDL_AUDIODRIVER", "dummy")
