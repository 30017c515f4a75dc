import pygame
import pytest

from orbital_defense.pilots import solvers
from orbital_defense.ui.sound.speakers import Speakers
from tests.ui.driver import Driver


class _InProcess(solvers.InLine):
    def close(self):
        pass


@pytest.fixture
def launch(monkeypatch):
    """Opens the game. It has no sound and no second process, which have tests of their own."""
    monkeypatch.setattr(solvers, "OffFrame", _InProcess)
    monkeypatch.setattr(Speakers, "update", lambda self, wall_s: None)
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
