"""How well `learned` chases: `python -m benchmarks.learned [WEIGHTS.npz ...]`.

With no file it flies the shipped weights. The Lancer's exact law flies the same starts beside it.
These come from seed 2000, and training draws on seeds below that. It exits 1 if a target is missed.
"""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.bands import print_table
from benchmarks.duels import first_starts
from orbital_defense.arena.duel.batches import times_over_value
from orbital_defense.arena.testbed.flight import Results, fly
from orbital_defense.arena.testbed.options import terms_for
from orbital_defense.arena.testbed.pilots import Hunters, Maker
from orbital_defense.arena.testbed.roster import maker_named
from orbital_defense.arena.testbed.starts import Seeds
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.arrays import Floats
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.pilots.attackers.lancer import Lancer
from orbital_defense.pilots.attackers.prodigy import Prodigy
from orbital_defense.pilots.batch import BatchPilot, BatchSight
from orbital_defense.pilots.hunter import Hunter

_RUNS, _SEED = 1000, 2000
_SPARE = {"thrust": 1.3, "fuel": 100, "defender_fuel": 100}
_MOST_TIME_OVER_VALUE = 1.15
# The defender, what differs from training, and the least share of captures.
_CASES: tuple[tuple[str, dict[str, Any], float], ...] = (
    *((name, {}, 0.95) for name in ("evade", "lq", "random", "hold")),
    *((name, {}, 0.8) for name in ("bolt", "weave", "corkscrew")),
    *((name, {}, 0) for name in ("flee", "sidestep")),
    ("evade", {"thrust": 1.1}, 0),
    ("evade", {"range": 4000}, 0),
    ("evade", {"altitude_km": 20_200}, 0),
    ("evade", {"space": "3d"}, 0),
    ("evade", {"radius": 5}, 0),
    ("flee", {"noise": (10, 0.1), "delay_ticks": 6, "filter": "none"}, 0),
)


class Scripted(BatchPilot):
    """Full thrust at an angle from straight away. `angle` takes the seconds of play so far."""

    def __init__(self, angle: Callable[[Any], Any], terms: Terms, seeds: Seeds) -> None:
        self._angle = angle

    def steer(self, sight: BatchSight) -> Floats:
        away = -(sight.relative[0] + 1j * sight.relative[1])
        way = away * np.exp(1j * self._angle(sight.ages / TICKS_PER_PLAY_S))
        return np.array((way.real, way.imag))


_UNSEEN: dict[str, Maker] = {
    "bolt": partial(Scripted, lambda play_s: 0),
    "weave": partial(Scripted, lambda play_s: np.pi * (play_s // 1.5 + 0.5)),
    "corkscrew": partial(Scripted, lambda play_s: np.pi * play_s / 2),
}


def chase(law: type[Hunter], defender: str, changes: dict[str, Any]) -> Results:
    terms = terms_for("learned", **_SPARE | changes)
    evader = _UNSEEN.get(defender) or maker_named(defender, "defender", "capture")
    return fly(terms, first_starts(terms, _RUNS, _SEED), partial(Hunters, law), evader)[0]


def main(files: list[str]) -> bool:
    laws: dict[str, type[Hunter]] = {} if files else {"`learned`": Prodigy}
    for file in map(Path, files):
        laws[file.name] = type("Trained", (Prodigy,), {"weights": file})
    laws["`gutman`"] = Lancer
    rows, met = [], True
    for defender, changes, least in _CASES:
        rows.append([", ".join((f"`{defender}`", *(f"{x} {y}" for x, y in changes.items())))])
        for law in laws.values():
            results = chase(law, defender, changes)
            caught = results.ending == Ending.CAPTURE
            figures, ratio = [f"{caught.mean():.1%}"], 0.0
            if caught.any():
                figures.append(f"{np.median(results.ticks[caught]) / TICKS_PER_PLAY_S:.1f} s")
            if defender == "evade" and np.isfinite(ratios := times_over_value(results)).any():
                figures.append(f"{(ratio := float(np.nanmedian(ratios))):.3f}")
            rows[-1].append(", ".join(figures))
            if least and law is not Lancer:
                met &= bool(caught.mean() >= least) and ratio <= _MOST_TIME_OVER_VALUE
    print_table(("Captures, median time, and time over value", *laws), rows)
    return met


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:]))
