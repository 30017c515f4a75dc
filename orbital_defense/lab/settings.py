"""Each study's settings, from which `cli/lab.py` makes its options.

The defaults are the papers' values, where they give any. A class's docstring is the study's help.
"""

from dataclasses import dataclass, field
from typing import Annotated, NamedTuple

from orbital_defense.errors import BadInput

_MOST_THRUSTS = 6
_APSIDES = "periapsis and apoapsis, from the Earth's centre"


class Between(NamedTuple):
    """These limits apply to a setting that is one number, or to each of several."""

    least: float
    most: float
    meaning: str
    metavar: str = "X"


class OneOf(NamedTuple):
    names: tuple[str, ...]
    meaning: str


@dataclass(frozen=True)
class DriftSettings:
    """CW against two-body motion and J2, and PD against the fuel-optimal plan."""

    altitude_km: Annotated[float, Between(150, 40_000, "The slot's altitude")] = 500
    inclination_deg: Annotated[float, Between(0, 180, "Its inclination")] = 51.6
    range_m: Annotated[float, Between(1, 1e5, "A range to add to the game's own")] = 20_000
    orbits: Annotated[float, Between(0.1, 10, "How long objects coast")] = 1
    frequency: Annotated[float, Between(1e-4, 0.1, "PD's natural frequency in rad/s")] = 0.0075
    thrust: Annotated[float, Between(1e-4, 1, "The limit in m/s²")] = 0.006


@dataclass(frozen=True)
class CaptureSettings:
    """Selvakumar and Bakolas: capture times in the oscillator game, and on real orbits."""

    deputy_thrust: Annotated[
        list[float], Between(0, 100, "T_D; repeat the option to compare several")
    ] = field(default_factory=lambda: [0.94, 1.0, 1.2, 1.5])
    chief_thrust: Annotated[float, Between(0, 100, "T_C")] = 0.9
    phase_deg: Annotated[float, Between(0.01, 180, "How far the chief is ahead")] = 10
    capture_radius: Annotated[float, Between(0, 2, "In units of the chief's radius")] = 0.05
    deputy_radius: Annotated[float, Between(0.5, 2, "On different orbits: R_D/R_C")] = 1.05
    deputy_rate: Annotated[float, Between(0.5, 2, "On different orbits: ω_D/ω_C")] = 1.1
    pursuer_accel: Annotated[float, Between(0, 0.1, "For CW motion, in m/s²")] = 0.0078
    evader_accel: Annotated[float, Between(0, 0.1, "For CW motion, in m/s²")] = 0.006

    def __post_init__(self) -> None:
        thrusts = self.deputy_thrust
        if not len({f"{thrust:g}" for thrust in thrusts}) == len(thrusts) <= _MOST_THRUSTS:
            raise BadInput(f"--deputy-thrust takes up to {_MOST_THRUSTS} values, all different")


@dataclass(frozen=True)
class RendezvousSettings:
    """Liu et al.: sampled-data against open-loop Nash, on the nonlinear J2 model."""

    samples: Annotated[int, Between(1, 5000, "Looks at the state", "N")] = 1000
    seconds: Annotated[float, Between(10, 3000, "Time to the meeting")] = 1000
    disturbance: Annotated[float, Between(0, 10, "Craft 1's thrust error in m/s²")] = 0.1
    effort_weight: Annotated[float, Between(0.01, 1e6, "R_u")] = 10
    disturbance_weight: Annotated[float, Between(0.01, 1e9, "R_d")] = 20
    law: Annotated[
        str,
        OneOf(("exact", "printed"), "The game's exact solution, or the paper's (22) as it is."),
    ] = "exact"
    seed: int = 0


@dataclass(frozen=True)
class HybridSettings:
    """Tang et al.: the hybrid pursuer and its observer, against four evaders."""

    start_m: Annotated[
        tuple[float, float, float], Between(-1e4, 1e4, "The pursuer's start", "X Y Z")
    ] = (1500, 500, 0)
    horizon_s: Annotated[float, Between(10, 400, "The LQ laws' final time")] = 200
    capture_radius: Annotated[float, Between(0.5, 1000, "In m")] = 1
    error_bound: Annotated[float, Between(0.01, 1e5, "ε in m")] = 100
    strike_s: Annotated[float, Between(0, 400, "The second trigger: a capture this soon")] = 10
    observer_gain: Annotated[float, Between(0.01, 100, "L in 1/s")] = 1
    pursuer_accel: Annotated[float, Between(0.1, 100, "In m/s²")] = 10
    evader_accel: Annotated[float, Between(0.01, 100, "In m/s²")] = 8
    tumble_s: Annotated[float, Between(0.1, 400, "The random evader's time on a heading")] = 1
    runs: Annotated[int, Between(1, 1000, "Random evaders, from --seed up", "N")] = 100
    seed: int = 0


@dataclass(frozen=True)
class ReachSettings:
    """Venigalla and Scheeres: reachable sets, the directions of evasion, and the endgame."""

    evader_km: Annotated[
        tuple[float, float], Between(0, 1e5, f"The evader's {_APSIDES}", "LOW HIGH")
    ] = (7200, 8500)
    pursuer_km: Annotated[
        tuple[float, float], Between(0, 1e5, f"The pursuer's {_APSIDES}", "LOW HIGH")
    ] = (7000, 8000)
    tilt_deg: Annotated[float, Between(0, 90, "The angle between their planes")] = 15
    seed: int = 0


@dataclass(frozen=True)
class RobustnessSettings:
    """Our own: how each law degrades with noise, delay, eccentricity and range."""

    defender: Annotated[str, OneOf(("hold", "random", "lq", "flee", "evade"), "Who is chased.")] = (
        "random"
    )
    filter: Annotated[str, OneOf(("kalman", "none"), "For noise and delay.")] = "kalman"
    thrust: Annotated[float, Between(0.1, 5, "Each attacker's, times the defender's")] = 1.3
    seconds: Annotated[float, Between(0.05, 600, "The time limit, in seconds of play")] = 30
    runs: Annotated[int, Between(1, 100_000, "Chases for each point", "N")] = 200
    seed: int = 0


# By the name of the study's module.
STUDIES: dict[str, type] = {
    "drift": DriftSettings,
    "capture": CaptureSettings,
    "rendezvous": RendezvousSettings,
    "hybrid": HybridSettings,
    "reach": ReachSettings,
    "robustness": RobustnessSettings,
}
