"""The approach of two craft, and the test of their equilibrium."""

from matplotlib.figure import Figure

from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.plots.style import EVADER, GREEN, INK, PURSUER, legend_below, slide
from orbital_defense.lab.rendezvous import LABELS, Data


def figures(data: Data) -> dict[str, Figure]:
    return {"approach": _approach(data), "equilibrium": _equilibrium(data)}


def _approach(data: Data) -> Figure:
    figure, (paths, ranges) = slide("Two craft steer to meet, and looking again pays", 1, 2)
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
    return figure


def _equilibrium(data: Data) -> Figure:
    figure, (misses, costs) = slide(
        "More samples miss by less, and no craft gains by straying", 1, 2
    )
    counts, metres = list(data.misses_by_samples), list(data.misses_by_samples.values())
    misses.loglog(counts, metres, "o-", color=EVADER, label="ours")
    misses.plot(1000, data.paper_misses["sampled"], "s", color=PURSUER, label="the paper")
    misses.set(title="Miss against looks", xlabel="number of samples", ylabel="final miss (m)")
    tried = data.deviations
    for craft, (changes, colour) in enumerate(zip(tried.cost_changes, (GREEN, INK), strict=True)):
        style, label = ("-", ":")[craft], f"craft {craft + 1} strays"
        costs.plot(tried.sizes * 1e3, 100 * changes.T, style, color=colour, lw=1.5, label=label)
    costs.set(title="Random deviations from the equilibrium", ylabel="rise in its own cost (%)")
    costs.set_xlabel("size of the deviation (mm/s²)")
    legend_below(figure, 4)
    return figure
