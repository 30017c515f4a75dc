"""One encounter's paths, drawn with matplotlib, for `duel --out` and the environment's frames."""

from typing import TYPE_CHECKING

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
from orbital_defense.arena.testbed.flight import Trail
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICKS_PER_PLAY_S

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_UPWARD = {0: "radial (m)", 2: "cross-track (m)"}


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
