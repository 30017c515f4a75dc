"""How soon the standalone game in `dist/` shows its first frame, beside this Python's game.

SDL's dummy driver saves each frame as a file, and the time is from launch until the first is there.
The two take turns, with their files in the system's cache.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.ratios import Figure, beside, judge
from standalone.check import Game


def launches_per_s(game: Game, *command: str) -> float:
    environment = game.environment | {"SDL_VIDEO_DUMMY_SAVE_FRAMES": "1"}
    with tempfile.TemporaryDirectory(dir=game.work) as frames:
        started = time.perf_counter()
        with subprocess.Popen(command, cwd=frames, env=environment) as window:
            while not any(Path(frames).iterdir()):
                if window.poll() is not None:
                    sys.exit(f"{command[0]} showed no frame")
                time.sleep(0.002)
            wall_s = time.perf_counter() - started
            window.kill()
    return 1 / wall_s


def opening() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as work:
        game = Game(Path(work))
        installed = partial(launches_per_s, game, sys.executable, "-m", "orbital_defense")
        packed = partial(launches_per_s, game, str(game.program))
        figure = beside("time to a first frame, over the installed", installed, packed, 1.5, 9)
    yield figure._replace(at_most=True)


if __name__ == "__main__":
    judge({"opening": opening})
