"""What ten times the Gnats, or ten times the ice, costs: a tick, its recording and its drawing.

Each is timed by CPU over the same stretch of play, while the swarm is on its way in.
"""

import os
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import pygame
from msgspec.structs import replace

from benchmarks.ratios import Figure, judge
from orbital_defense.game.command import COAST
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.store.level_checks import level_from
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.stage import Stage

_TICKS, _ROUNDS = 100, 3
_GNATS, _ICE = 60, 140  # ten times as much ice is nearly the most that a level may have
_REACH = 2000


def _setup(gnats: int, ice: int) -> Setup:
    heights = -750, -550, 550, 750
    lanes = [{"height_m": x, "width_m": 160, "spacing_m": 8 * _REACH / ice} for x in heights]
    tables = {
        "format": 3,
        "name": "Crowd",
        "body": "saturn",
        "defender": {"hull": 1000},
        "ice": {"lanes": lanes, "reach_m": _REACH},
        "attackers": [{"strategy": "flock", "position": [0, 900], "count": 2}],
    }
    level = level_from(tables)
    swarm = replace(level.attackers[0], count=gnats)  # more than a level's file may ask for
    return Setup("crowd", replace(level, attackers=(swarm,)))


def _cost_ms(gnats: int, ice: int, *, drawn: bool) -> float:
    match, canvas = Match(_setup(gnats, ice)), Canvas(pygame.Surface((1280, 720)))
    stage = Stage(match.view)
    with tempfile.TemporaryDirectory() as folder, Recorder(match, Path(folder, "a"), "") as tape:
        stage.draw(canvas)
        started = time.process_time()
        for _ in range(_TICKS):
            view = match.step(COAST)
            tape.add(match)
            if drawn:
                stage.see(view, {})
                stage.advance(1 / 60, 1 / 60)
                stage.draw(canvas)
        return 1000 * (time.process_time() - started) / _TICKS


def _tenfold(what: str, gnats: int, ice: int) -> Iterator[Figure]:
    for drawn, part in ((False, "a recorded tick"), (True, "a frame")):
        pairs = [
            (_cost_ms(gnats, ice, drawn=drawn), _cost_ms(_GNATS, _ICE, drawn=drawn))
            for _ in range(_ROUNDS)
        ]
        many, few = map(median, zip(*pairs, strict=True))
        detail = f"{many:.2f} ms beside {few:.2f}"
        yield Figure(f"{part}, with ten times the {what}", many / few, 10, detail, at_most=True)


if __name__ == "__main__":
    os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy")
    pygame.init()
    judge(
        {
            "gnats": lambda: _tenfold("Gnats", 10 * _GNATS, _ICE),
            "ice": lambda: _tenfold("ice", _GNATS, 10 * _ICE),
        }
    )
