"""The approach of two craft, their state on each axis, and the test of their equilibrium."""

from functools import partial

from matplotlib.axes import Axes

from orbital_defense.arena.charts import EVADER, GREEN, GREY, INK, PURSUER
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.deviation import Deviations
from orbital_defense.lab.plots import Slide
from orbital_defense.lab.rendezvous import LABELS, RendezvousData


def _approach(slide: Slide, data: RendezvousData) -> None:
    paths, ranges = slide.panels("Two craft steer to meet, and looking again pays", 1, 2)
    states = data.flights["sampled"].states
    for craft, colour in enumerate((GREEN, INK)):
        up, along, _ = states[:, craft, :3].T
        paths.plot(along, up, color=colour, marker="D", markevery=[0], label=f"craft {craft + 1}")
    paths.plot(along[-1], up[-1], "*", color=INK, markersize=16)
    paths.set(title="Paths, seen on the orbit plane", xlabel="along-track (m)", ylabel="radial (m)")
    paths.set_aspect("equal", adjustable="datalim")
    paths.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11))
    for name, flight in data.flights.items():
        colour = EVADER if name.startswith("sampled") else PURSUER
        ranges.semilogy(
            flight.orbit_s[-1] - flight.orbit_s,
            magnitude(flight.relative[:, :3]),
            "--" if name.endswith("disturbed") else "-",
            color=colour,
            label=f"{LABELS[name]}: {flight.miss:.2g} m (paper {data.paper_misses[name]:.2g})",
        )
    ranges.set(title="Range, and the final miss", xlabel="time to go (s)", ylabel="range (m)")
    ranges.set_xscale("asinh", linear_width=1)
    ranges.set_xticks((0, 1, 10, 100, 1000), labels=("0", "1", "10", "100", "1000"))
    ranges.set_xlim(flight.orbit_s[-1], 0)
    ranges.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11))


def _by_axis(slide: Slide, data: RendezvousData, quantity: str, unit: str, first: int) -> None:
    """Draws the paper's Figs. 2, 3, 5 and 6 beside their last seconds, where the laws differ."""
    panels = slide.panels(f"Relative {quantity}: craft 1 less craft 2", 2, 2, legend=6)
    for name, flight in data.flights.items():
        row, law = name.endswith("disturbed"), name.removesuffix("_disturbed")
        whole, end = panels[2 * row : 2 * row + 2]
        last = flight.orbit_s >= min(0.97 * flight.orbit_s[-1], flight.orbit_s[-3])
        for k, (axis, colour) in enumerate(zip("xyz", (PURSUER, GREEN, EVADER), strict=True)):
            values, style = flight.relative[:, first + k], "-" if law == "sampled" else "--"
            whole.plot(flight.orbit_s, values, style, color=colour, label=f"{axis}, {LABELS[law]}")
            end.plot(flight.orbit_s[last], values[last], style, color=colour)
        whole.set_ylabel(f"{'With' if row else 'Without'} the thrust error\n{quantity} ({unit})")
    panels[0].set_title("The whole approach")
    panels[1].set_title("Its end")
    for axes in panels:
        axes.axhline(0, color=GREY, linewidth=0.8, zorder=1)
    for axes in panels[2:]:
        axes.set_xlabel("time (s)")


def _equilibrium(slide: Slide, data: RendezvousData) -> None:
    verdict = "No player gains" if data.equilibrium else "Not an equilibrium: a player gains"
    misses, craft, disturbance = slide.panels(f"{verdict} by straying", 1, 3, legend=6)
    by_samples = data.misses_by_samples
    misses.loglog(list(by_samples), list(by_samples.values()), "o-", color=EVADER, label="ours")
    doubtful = data.no_worst_case, [by_samples[count] for count in data.no_worst_case]
    misses.plot(*doubtful, "o", color=EVADER, mfc="white", label="no worst case")
    misses.plot(1000, data.paper_misses["sampled"], "s", color=INK, label="the paper")
    misses.set(title="Miss against looks", xlabel="number of samples", ylabel="final miss (m)")
    _strays(craft, disturbance, data.deviations)


def _strays(craft: Axes, disturbance: Axes, tried: Deviations) -> None:
    sizes = tried.sizes * 1e3
    for axes, changes in ((craft, tried.cost_changes), (disturbance, tried.disturbance_changes)):
        axes.plot(
            sizes, 100 * changes.reshape(-1, sizes.size).T, color=GREEN, lw=1, label="random shapes"
        )
        axes.axhline(0, color=INK, linewidth=1)
        axes.set(xlabel="size of the stray (mm/s²)", ylabel="change in the craft's cost (%)")
    harm = 100 * tried.harmful_changes.T
    disturbance.plot(sizes, harm, color=PURSUER, label="the most harmful shape")
    craft.set_title("A craft strays\n(below 0, it gains)")
    disturbance.set_title("Its disturbance strays\n(above 0, it gains)")


FIGURES = {
    "approach": _approach,
    "position": partial(_by_axis, quantity="position", unit="m", first=0),
    "velocity": partial(_by_axis, quantity="velocity", unit="m/s", first=3),
    "equilibrium": _equilibrium,
}
