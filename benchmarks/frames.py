"""The window's frame time, its first frame and its memory, beside the last release's.

The real app runs on SDL's dummy video driver, which draws in software with no screen to copy to.
A frame is all of `App.frame`: input, a tick, recording, sound and drawing, with every effect on and
all the dust. Frames are timed on the wall clock, and paced at 60 a second as in play. The two
versions take turns in blocks of 30 frames, since a machine's speed drifts.

Name some of the cases to run only those. `--alone` leaves out the last release, which is
unpacked from git. On a busy machine, set BY_CPU=1 to time the frames by CPU.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.releases import LAST_RELEASE, unpacked

_HERE = Path(__file__).parent
_MOST_BESIDE = 1.25
_FIRST_FRAME = """
import os
from orbital_defense.ui.app.loop import App
show = App.show
App.show = lambda self: (show(self), os._exit(0))
from orbital_defense.cli import main
main()
"""


class Case(NamedTuple):
    scene: str
    difficulty: str
    size: tuple[int, int]
    presenter: str = "surface"
    beside: str = ""  # the case that the last release plays, if it cannot play this one


CASES = {
    "siege": Case("siege", "expert", (1280, 720)),
    "stream": Case("the-stream", "expert", (1280, 720)),
    "boss": Case("last-boss", "normal", (1280, 720)),
    "crowd": Case("497", "normal", (1280, 720)),
    "swarm": Case("swarm", "normal", (1280, 720), beside="siege"),
    "1080p": Case("siege", "expert", (1920, 1080)),
    "4k": Case("siege", "expert", (3840, 2160), "renderer"),
    "4k-surface": Case("siege", "expert", (3840, 2160)),
}


def _environment(root: Path, home: str) -> dict[str, str]:
    return os.environ | {
        "PYTHONDONTWRITEBYTECODE": "",  # an installed game has its bytecode
        "PYTHONPATH": str(root),
        "ORBITAL_DEFENSE_HOME": tempfile.mkdtemp(dir=home),
        "PYGAME_HIDE_SUPPORT_PROMPT": "1",
        "SDL_VIDEODRIVER": "dummy",
        "SDL_AUDIODRIVER": "dummy",
    }


def in_turn(case: Case, roots: list[Path], home: str) -> list[dict[str, Any]]:
    players, lines = [], []
    for root, own in zip(roots, (case, CASES.get(case.beside, case)), strict=False):
        terms = [own.scene, own.difficulty, *map(str, own.size), own.presenter]
        command = [sys.executable, "-P", str(_HERE / "paced.py"), *terms]
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        players.append(subprocess.Popen(command, env=_environment(root, home), text=True, **pipes))
        lines.append(_next_line(players[-1]))
    while "\n" in lines:
        for number, player in enumerate(players):
            if lines[number] == "\n":
                print(file=player.stdin, flush=True)
                lines[number] = _next_line(player)
    for player in players:
        player.wait()
    return [json.loads(line) for line in lines]


def _next_line(player: "subprocess.Popen[str]") -> str:
    if not (player.stdout and (line := player.stdout.readline())):
        raise SystemExit("the game stopped before its last frame")
    return line


def first_frame(home: str) -> None:
    environment = _environment(_HERE.parent, home)

    def seconds(code: str) -> float:
        started = time.perf_counter()
        subprocess.run([sys.executable, "-c", code], check=True, env=environment)
        return time.perf_counter() - started

    pairs = [(seconds(_FIRST_FRAME), seconds("import pygame, numpy")) for _ in range(11)]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    print(f"first frame {ours:.3f} s: {ours / theirs:.2f}× importing pygame and numpy (at most 2)")


def main(arguments: list[str], home: str) -> None:
    roots = [_HERE.parent]
    if "--alone" not in arguments:
        roots.append(unpacked(LAST_RELEASE, home))
    names = [name for name in arguments if name != "--alone"] or ["first", *CASES]
    print("median ms, 99th percentile ms, MB")
    for name in names:
        if name == "first":
            first_frame(home)
            continue
        case = CASES[name]
        results = in_turn(case, roots, home)
        ours, *theirs = (
            f"{np.median(x['ms']):.2f}, {np.percentile(x['ms'], 99):.2f}, {x['mb']:.0f}"
            for x in results
        )
        beside = "".join(f"; {LAST_RELEASE} {figures}" for figures in theirs)
        print(f"{name}: {ours}{beside}", flush=True)
        if case.beside and theirs:
            median, worst = np.divide(*(np.percentile(x["ms"], (50, 99)) for x in results))
            gnats, bodies = results[0]["crowd"]
            print(
                f"  {median:.2f}× and {worst:.2f}× its {case.beside} (at most {_MOST_BESIDE}), "
                f"with a median of {gnats} Gnats and {bodies} other bodies"
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1:], folder)
