"""The delta-v game between two planes: its slopes, and its gains with and without the dogleg."""

import math

import numpy as np

from orbital_defense.guidance import evasion
from orbital_defense.lab import gain
from orbital_defense.lab.gain import Costs, TiltedSearch, counted
from orbital_defense.lab.report import Finding, share_of
from orbital_defense.orbit.earth import MU
from orbital_defense.orbit.transfer import ATMOSPHERE, Orbit, cost_grid

_WIDER = math.radians(30)  # the search goes this far past the evader's inclination
_PAPER_BUDGET = 0.13  # of circular speed: the dearest gaining move that the paper found
_MOVE = 20.0  # m/s
_PAIRS, _FARTHEST = 500, 45_000e3


def search(
    evader: Orbit, pursuer: Orbit, highest: float
) -> tuple[TiltedSearch, TiltedSearch, list[Finding]]:
    """Returns the searches with and without the dogleg, and what they found."""
    radii = np.union1d(np.linspace(ATMOSPHERE, highest, 70), (*evader[:2], *pursuer[:2]))
    circular = math.sqrt(MU / evader.periapsis)
    bounds = radii, evader.inclination + _WIDER, _PAPER_BUDGET * circular
    found = gain.search_tilted(evader, pursuer, *bounds, cost_grid)
    plain = gain.search_tilted(evader, pursuer, *bounds, gain.without_dogleg)
    swapped = gain.search_tilted(
        pursuer._replace(inclination=evader.inclination), Orbit(*evader[:2]), *bounds, cost_grid
    )

    def loss(end: Orbit, costs: Costs) -> float:
        return abs(float(costs(pursuer, end) - costs(evader, end) - costs(pursuer, evader)))

    onward = evasion.carry_on(evader, pursuer, _MOVE)
    planar = evasion.carry_on(evader, pursuer._replace(inclination=evader.inclination), _MOVE)
    cheapest, move = found.least_cost, f"loss in {_MOVE:g} m/s"
    findings = [
        Finding("tilted_gain", "greatest gain", counted(found.greatest), "m/s", "a few"),
        Finding(
            "tilted_gain_affordable",
            f"  for {_PAPER_BUDGET} of circular speed at most",
            counted(found.affordable),
            "m/s",
            "a few",
        ),
        Finding("tilted_cost", "cheapest move that gains", cheapest, "m/s", "up to about 1000"),
        Finding(
            "tilted_share", "the same, over circular speed", cheapest / circular, "", _PAPER_BUDGET
        ),
        Finding(
            "swapped_gain", "greatest gain, apsides swapped", counted(swapped.greatest), "m/s", 0.0
        ),
        Finding(
            "no_dogleg_gain", "greatest gain with no dogleg", counted(plain.greatest), "m/s", 0.0
        ),
        Finding(
            "planar_move_loss",
            f"{move} of the planar no-loss move",
            loss(planar, cost_grid),
            "m/s",
            "some",
        ),
        Finding(
            "no_dogleg_loss",
            "  with no dogleg",
            counted(loss(planar, gain.without_dogleg)),
            "m/s",
            0.0,
        ),
        Finding(
            "carry_on_loss",
            f"{move} more of the pursuer's last burn",
            loss(onward, cost_grid),
            "m/s",
        ),
    ]
    return found, plain, findings


def slope_findings(evader: Orbit, pursuer: Orbit, seed: int) -> list[Finding]:
    """The paper says that all three slopes are negative, so random pairs are tried too."""
    rng = np.random.default_rng(seed)
    apsides = np.sort(rng.uniform(ATMOSPHERE, _FARTHEST, (_PAIRS, 2, 2))).tolist()
    tilts = rng.uniform(0, math.pi / 2, _PAIRS).tolist()
    survey = np.array(
        [
            gain.slopes(Orbit(*one)._replace(inclination=tilt), Orbit(*other))
            for (one, other), tilt in zip(apsides, tilts, strict=True)
        ]
    )
    own = gain.slopes(evader, pursuer) * (1, 1, math.radians(1))
    units = {"J_q": "1/s", "J_Q": "1/s", "J_i": "m/s per °"}
    label = f"above 0 in {_PAIRS} random pairs out to {_FARTHEST / 1e3:,.0f} km"
    return [
        finding
        for (name, unit), slope, others in zip(units.items(), own, survey.T, strict=True)
        for finding in (
            Finding(
                f"tilted_{name}",
                name,
                "no such move" if np.isnan(slope) else float(slope),
                unit,
                "below 0",
            ),
            share_of(f"tilted_{name}_rate", f"  {label}", others > 0, 0.0),
        )
    ]
