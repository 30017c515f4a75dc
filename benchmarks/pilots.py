"""What the ace costs a tick, and how long the planner can hold up a frame."""

import time
from contextlib import closing

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.level import Level, RelativeOrbit, Setup, WavesTable
from orbital_defense.match.match import Match
from orbital_defense.pilots.ace.pilot import Ace
from orbital_defense.pilots.pilot import Pilot
from orbital_defense.pilots.planner import Planner
from orbital_defense.pilots.solvers import OffFrame

_FAR_SLOT = Level(format=1, name="Far", slot=RelativeOrbit(y_d=1500))
_BUSY = Level(format=1, name="Busy", waves=WavesTable(length_s=12, attackers=4, debris=14))


def tick_ms(match: Match, pilot: Pilot, play_s: float, paced: bool) -> Floats:
    """Wall time in the pilot. A paced match leaves the planner as long as the window would."""
    spans = []
    while not match.view.outcome and match.view.tick < ticks(play_s):
        start = time.perf_counter()
        command = pilot.command(match.view)
        spans.append(1000 * (time.perf_counter() - start))
        match.step(command)
        time.sleep(paced / TICKS_PER_PLAY_S)
    return np.array(spans)


def report(what: str, spans: Floats, target: str) -> None:
    print(
        f"{what}: mean {spans.mean():.2f} ms, 99th percentile {np.percentile(spans, 99):.2f}, "
        f"worst {spans.max():.2f} (target: {target})"
    )


def main() -> None:
    match = Match(Setup("far", _FAR_SLOT))
    with closing(OffFrame()) as solver:
        spans = tick_ms(match, Planner(solver, compare=True), 6, paced=True)
        report("planner, off the frame from a cold start", spans, "worst under 2")
        match = Match(Setup("busy", _BUSY))
        spans = tick_ms(match, Ace(match.view.conditions.n, solver), 20, paced=True)
        report("ace, planning off the frame", spans, "worst under 2")
    Planner().look(Match(Setup("far", _FAR_SLOT)).view)  # loads the solver
    match = Match(Setup("busy", _BUSY))
    spans = tick_ms(match, match.defender("ace"), 60, paced=False)
    report("ace, planning in line", spans, "mean under 0.3")


if __name__ == "__main__":
    main()
