"""The Prodigy: a small neural network, trained by `examples/train_learned.py`.

It sees only the relative state, in the frame of the line of sight, and answers with a direction
for full thrust, which it holds until its next look. It has no model, no plan and no memory.
"""

from functools import cache
from pathlib import Path

import numpy as np

from orbital_defense.arrays import Flags, Floats
from orbital_defense.guidance.line_of_sight import LineOfSight
from orbital_defense.pilots.hunter import Ages, Hunter, Matchup, Mind, due, renewed
from orbital_defense.resources import shipped

LOOK_TICKS = 6


@cache
def _layers(path: Path) -> list[tuple[Floats, Floats]]:
    with np.load(path) as file:
        return [
            (file[f"weights{depth}"].astype(float), file[f"bias{depth}"].astype(float))
            for depth in range(len(file) // 2)
        ]


class Prodigy(Hunter):
    weights = shipped("assets") / "attackers" / "prodigy.npz"

    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        self._layers, self._held = _layers(self.weights), np.zeros((count, 3))

    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        if (rows := due(age_ticks, LOOK_TICKS)) is not None:
            line = LineOfSight.of(relative[rows])
            signal, (*hidden, last) = line.features().astype(float), self._layers
            for weights, bias in hidden:
                signal = np.tanh(signal @ weights + bias)
            self._held = renewed(self._held, rows, line.thrust(signal @ last[0] + last[1]))
        return self.matchup.accel * self._held

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        return Mind("learned")

    def keep(self, rows: Flags) -> None:
        super().keep(rows)
        self._held = self._held[rows]
