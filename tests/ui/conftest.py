from functools import cache

import pygame
import pytest

from orbital_defense.pilots import solvers
from orbital_defense.resources import shipped
from orbital_defense.store import levels
from orbital_defense.ui.sound.speakers import Speakers
from tests.ui.driver import Driver


class _InProcess(solvers.Solver):
    def close(self):
        pass


_read, _read_once = levels.read_level, cache(levels.read_level)


def _read_level(path):
    """Every launch lists the shipped levels, which no test changes."""
    return _read_once(path) if path.parent == shipped("levels") else _read(path)


@pytest.fixture
def launch(monkeypatch):
    """Opens the game. It has no sound and no second process, which have tests of their own."""
    monkeypatch.setattr(solvers, "OffFrame", _InProcess)
    monkeypatch.setattr(Speakers, "update", lambda self, wall_s: None)
    monkeypatch.setattr(levels, "read_level", _read_level)
    drivers = []

    def opened(*args):
        while drivers:
            drivers.pop().close()
        drivers.append(Driver(*args))
        return drivers[-1]

    yield opened
    for driver in drivers:
        driver.close()
    pygame.event.clear()


@pytest.fixture
def game(launch):
    return launch()
