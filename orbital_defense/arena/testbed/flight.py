"""Flying a batch to its end: what each encounter came to, and a few paths for a picture.

The picture is drawn with matplotlib, for `duel --out` and the environment's frames.
"""

from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arena.charts import (
    AMBER,
    EVADER,
    GREEN,
    GREY,
    GRID,
    PURSUER,
    figure,
    legend_below,
)
from orbital_defense.arena.testbed.encounters import Encounters
from orbital_defense.arena.testbed.pilots import Maker
from orbital_defense.arena.testbed.starts import Starts
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.guidance.reach import reach_table
from orbital_defense.pilots.batch import BatchPilot

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_POINTS = 2000

# Dropping encounters copies every pilot's memory, so finished ones fly on unheeded for a while.
_TIDY_SHARE = 0.94

_UPWARD = {0: "radial (m)", 2: "cross-track (m)"}


class Trail(NamedTuple):
    craft: Floats  # point × 3 × (the defender, then each attacker)
    debris: Floats  # 3 × piece, at the last point
    sun: Floats  # likewise
    ticks: int
    ending: int | None  # None while it goes on


class Trails:
    def __init__(self, batch: Encounters, count: int) -> None:
        """The trails follow the first `count` encounters."""
        self._stride = 1 + batch.terms.last_tick // MOST_POINTS
        self._points: dict[int, list[Floats]] = {}
        self._latest: dict[int, Trail] = {}
        self._open: set[int] = set()
        self._out: dict[int, Flags] = {}
        self.restart(batch, np.arange(min(count, batch.count)))

    def restart(self, batch: Encounters, which: Ints) -> None:
        for run in which.tolist():
            self._points[run] = []
            self._open.add(run)
            self._mark(batch, run, run)

    def extend(self, batch: Encounters, runs: Ints) -> None:
        """Add a tick. `runs` rise, and say where in the batch each encounter first was."""
        for run in list(self._open):
            self._mark(batch, run, int(runs.searchsorted(run)))

    def _mark(self, batch: Encounters, run: int, place: int) -> None:
        age = batch.ages if isinstance(batch.ages, int) else int(batch.ages[place])
        motion, points = batch.motion, self._points[run]
        craft = motion.craft[:3, :, place].copy()
        if points:  # an attacker that is out stays where it was last seen
            craft[:, self._out[run]] = points[-1][:, self._out[run]]
        if (age - 1) % self._stride and len(points) > 1:
            points.pop()
        points.append(craft)
        self._out[run] = ~batch.referee.active[:, place]
        ending = None if batch.referee.live[place] else int(batch.referee.ending[place])
        if ending is not None:
            self._open.remove(run)
        debris, sun = motion.debris[:3, :, place].copy(), motion.sun[:, place].copy()
        self._latest[run] = Trail(craft, debris, sun, age, ending)

    def all(self) -> list[Trail]:
        return [
            trail._replace(craft=np.array(self._points[run]))
            for run, trail in sorted(self._latest.items())
        ]


class Results(NamedTuple):
    """Each encounter has a row. A figure is NaN where the task or the terms have no such thing."""

    ending: Ints  # an `Ending`
    ticks: Ints
    attacker_delta_v: Floats  # m/s; the mean over a pack
    defender_delta_v: Floats
    closest_m: Floats  # this and the next three are `Marks`
    closest_speed: Floats
    guard_closest_m: Floats
    score: Floats
    value_orbit_s: Floats  # the start's, as in `values`

    @classmethod
    def blank(cls, count: int) -> "Results":
        return cls(*np.zeros((2, count), np.intp), *np.full((7, count), np.nan))


def values(terms: Terms, starts: Starts) -> Floats:
    """The time in which the attacker can force a capture, whatever the defender does.

    This is `guidance.capture_time`, for many starts at once. It is NaN where there is none within
    an orbit, and for terms that are not that game: one against one in an empty CW sky.
    """
    count = len(starts.seeds)
    if (terms.task, terms.truth, terms.pack, terms.debris) != ("capture", "cw", 1, 0):
        return np.full(count, np.nan)
    advantage = terms.accel("attacker") - terms.accel("defender")
    table = reach_table(terms.n, (advantage,), terms.radius, axes=3)  # the more exact of the two
    capture = table.solve((starts.craft[:, 1] - starts.craft[:, 0]).T, np.full(count, np.inf))
    return np.where(capture.found & (capture.time_to_go > 0), capture.time_to_go, np.nan)


def fly(
    terms: Terms, starts: Starts, attacker: Maker, defender: Maker, traced: int = 0
) -> tuple[Results, list[Trail]]:
    """Fly every start to its end. Return the results, and the paths of the first `traced`."""
    with (
        closing(attacker(terms, starts.seeds)) as attack,
        closing(defender(terms, starts.seeds)) as defence,
    ):
        return _fly(terms, starts, attack, defence, traced)


def _fly(
    terms: Terms, starts: Starts, attack: BatchPilot, defence: BatchPilot, traced: int
) -> tuple[Results, list[Trail]]:
    batch = Encounters(terms, starts)
    results = Results.blank(batch.count)._replace(value_orbit_s=values(terms, starts))
    runs, trails = np.arange(batch.count), Trails(batch, traced)
    for tick in range(1, terms.last_tick + 1):
        thrusts = attack.steer(batch.sight("attacker")), defence.steer(batch.sight("defender"))
        ended = batch.step(*thrusts)
        trails.extend(batch, runs)
        if not ended.size:
            continue
        attack.finish(batch.sight("attacker"), ended, batch.referee.ending)
        defence.finish(batch.sight("defender"), ended, batch.referee.ending)
        spent = batch.tanks - batch.fuel[:, ended]
        rows = runs[ended]
        results.ending[rows], results.ticks[rows] = batch.referee.ending[ended], tick
        results.attacker_delta_v[rows] = spent[1:].mean(axis=0)
        results.defender_delta_v[rows] = spent[0]
        for name, marks in batch.referee.marks(ended)._asdict().items():
            getattr(results, name)[rows] = marks
        live = batch.referee.live.copy()
        if not live.any():
            break
        if live.mean() < _TIDY_SHARE:
            for part in (batch, attack, defence):
                part.keep(live)
            runs = runs[live]
    return results, trails.all()


def caption(terms: Terms, trail: Trail) -> str:
    play_s = f"{trail.ticks / TICKS_PER_PLAY_S:.1f} s"
    if trail.ending is None:
        return play_s
    success = {"guard": "reached the ward", "rendezvous": "rendezvous"}.get(terms.task, "capture")
    ending = Ending(trail.ending)
    return f"{ending.name.lower().replace('_', ' ') if ending else success} at {play_s}"


def draw(axes: "Axes", terms: Terms, trail: Trail, upward: int = 0) -> None:
    """Along-track is to the right, and `upward` is the axis that is up."""
    from matplotlib.patches import Circle

    across, up = trail.craft[:, 1], trail.craft[:, upward]
    middle = np.array([across.min() + across.max(), up.min() + up.max()]) / 2
    half = 0.58 * max(np.ptp(across), np.ptp(up), 4 * terms.radius)
    for craft in range(across.shape[1]):
        colour, name = (PURSUER, "attacker") if craft else (EVADER, "defender")
        x, y = across[:, craft], up[:, craft]
        axes.plot(x, y, color=colour, linewidth=1.5, label=name, zorder=3)
        axes.plot(x[0], y[0], "o", color=colour, markerfacecolor="white", markersize=5, zorder=4)
        axes.plot(x[-1], y[-1], "o", color=colour, markersize=5 if craft else 7, zorder=4)
    axes.plot([], [], "o", color="black", markerfacecolor="white", markersize=5, label="start")
    if terms.task == "guard":
        axes.plot(0, 0, "s", color=GREEN, markersize=5, label="ward")
        axes.add_patch(Circle((0, 0), terms.radius, color=GREEN, alpha=0.25, linewidth=0))
    elif terms.task == "shade":
        prey = np.array([across[-1, 0], up[-1, 0]])
        ray = np.array([prey, prey + 4 * half * trail.sun[[1, upward]]])
        axes.plot(*ray.T, "--", color=AMBER, linewidth=1.5, label="to the sun, at the end")
    else:
        reach = Circle((across[-1, 0], up[-1, 0]), terms.radius, color=EVADER, alpha=0.2)
        axes.add_patch(reach)
    if terms.debris:
        # To scale, unless that would be too small to see.
        size = max(2.5, 72 * axes.bbox.height / axes.figure.dpi * tuning.SMALL_DEBRIS_RADIUS / half)
        spots = trail.debris[1], trail.debris[upward]
        axes.plot(*spots, "h", color=GREY, markersize=size, markeredgewidth=0, label="debris")
    axes.set(xlim=middle[0] + (-half, half), ylim=middle[1] + (-half, half), aspect="equal")
    axes.set_xlabel("along-track (m)", size=9)
    axes.set_ylabel(_UPWARD[upward], size=9)
    axes.locator_params(nbins=5)
    axes.tick_params(labelsize=8)
    axes.grid(color=GRID)
    axes.set_axisbelow(True)


def frame(terms: Terms, trail: Trail) -> NDArray[np.uint8]:
    """Returns a height × width × 3 image. In 3D, the view from above is beside the plane's."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    views = (0, 2)[: terms.axes - 1]
    page = figure(4.8 * len(views), 5.12, dpi=100)
    page.set_layout_engine(None)  # or the axes would shift from frame to frame
    for place, upward in enumerate(views):
        box = (place + 0.17) / len(views), 0.165, 0.79 / len(views), 0.79 * 4.8 / 5.12
        draw(page.add_axes(box), terms, trail, upward)
    page.suptitle(f"{terms.task}: {caption(terms, trail)}", y=0.97)
    legend_below(page, size=9)
    canvas = FigureCanvasAgg(page)
    canvas.draw()  # type: ignore[no-untyped-call]
    return np.array(canvas.buffer_rgba())[..., :3].copy()  # type: ignore[no-untyped-call]
