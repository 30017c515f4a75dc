"""A replay as CSV: a row for each object at each tick."""

from collections.abc import Callable
from pathlib import Path

from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.store.replay.reader import Replay

_HEADINGS = "tick,time_s,id,kind,x,y,z,vx,vy,vz,ax,ay,az\n"
# Numbers and the names of kinds are all that is written, so nothing needs quoting.
_NUMBERS = ",".join(["%.6f"] * 3 + ["%.9f"] * 3 + ["%.12f"] * 3) + "\n"


def write_csv(
    replay: Replay,
    out: Path,
    at_play_s: float,
    play_s: float | None,
    progress: Callable[[int, int], None],
) -> None:
    """From `at_play_s` for `play_s` seconds, or to the end. Both ends are included."""
    first = ticks(at_play_s)
    last = replay.ticks if play_s is None else min(replay.ticks, first + ticks(play_s))
    with out.open("w", encoding="ascii", newline="") as file:
        file.write(_HEADINGS)
        for tick in range(first, last + 1):
            accels, view = replay.accels_from(tick), replay.view_at(tick)
            if view.tick != tick:  # damage has come to light
                break
            start = f"{tick},{tick * TICK_ORBIT_S:.6f}"
            rows = zip(view.roster.bodies, view.states.tolist(), accels.tolist(), strict=True)
            file.writelines(
                f"{start},{body.id},{body.kind},{_NUMBERS % (*state, *accel)}"
                for body, state, accel in rows
            )
            progress(tick + 1 - first, last + 1 - first)
