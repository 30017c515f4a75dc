"""The lab's studies and their options. The defaults are the papers' values, where they give any."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from orbital_defense.cli import options, printing
from orbital_defense.cli.study import run_study
from orbital_defense.errors import BadInput, choose

_DEPUTY_THRUSTS = [0.94, 1.0, 1.2, 1.5]
_MOST_THRUSTS = 6


class _Studies(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        return super().resolve_command(ctx, [choose("study", args[0], self.commands), *args[1:]])


def _between(least: float, most: float, meaning: str, metavar: str = "X") -> Any:
    """An option that is one number or several, each within limits."""

    def check(param: typer.CallbackParam, given: Any) -> Any:
        for value in given if isinstance(given, list | tuple) else [given]:
            options.check_range(param.opts[0], value, least, most)
        return given

    return typer.Option(metavar=metavar, callback=check, help=f"{meaning}, {least:g} to {most:g}.")


def _one_of(names: tuple[str, ...], meaning: str) -> Any:
    def check(param: typer.CallbackParam, given: str) -> str:
        return choose(str(param.name), given, names)

    return typer.Option(metavar="|".join(names), callback=check, help=meaning)


Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Write JSON and plots here.")]
app = typer.Typer(cls=_Studies, subcommand_metavar="STUDY [OPTIONS]")


@app.callback(invoke_without_command=True)
def lab(context: typer.Context, as_json: options.Json = False) -> None:
    """Run the papers' experiments on the game's own code. Alone, lists the studies."""
    if context.invoked_subcommand:
        return
    every = drift, capture, rendezvous, hybrid, reach, robustness
    studies = {run.__name__: run.__doc__ for run in every}
    if as_json:
        printing.print_json([{"id": name, "about": about} for name, about in studies.items()])
        return
    printing.print_table(("study", "what it runs"), studies.items())
    print("\nRun one with: orbital-defense lab STUDY [--out DIR]. Add --help for its options.")


@app.command()
def drift(
    context: typer.Context,
    altitude_km: Annotated[float, _between(150, 40_000, "The slot's altitude")] = 500,
    inclination_deg: Annotated[float, _between(0, 180, "Its inclination")] = 51.6,
    range_m: Annotated[float, _between(1, 1e5, "A range to add to the game's own")] = 20_000,
    orbits: Annotated[float, _between(0.1, 10, "How long objects coast")] = 1,
    frequency: Annotated[float, _between(1e-4, 0.1, "PD's natural frequency in rad/s")] = 0.0075,
    thrust: Annotated[float, _between(1e-4, 1, "The limit in m/s²")] = 0.006,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """CW against two-body motion and J2, and PD against the fuel-optimal plan."""
    run_study(context)


@app.command()
def capture(
    context: typer.Context,
    deputy_thrust: Annotated[
        list[float], _between(0, 100, "T_D; repeat the option to compare several")
    ] = _DEPUTY_THRUSTS,
    chief_thrust: Annotated[float, _between(0, 100, "T_C")] = 0.9,
    phase_deg: Annotated[float, _between(0.01, 180, "How far the chief is ahead")] = 10,
    capture_radius: Annotated[float, _between(0, 2, "In units of the chief's radius")] = 0.05,
    deputy_radius: Annotated[float, _between(0.5, 2, "On different orbits: R_D/R_C")] = 1.05,
    deputy_rate: Annotated[float, _between(0.5, 2, "On different orbits: ω_D/ω_C")] = 1.1,
    pursuer_accel: Annotated[float, _between(0, 0.1, "For CW motion, in m/s²")] = 0.0078,
    evader_accel: Annotated[float, _between(0, 0.1, "For CW motion, in m/s²")] = 0.006,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """Selvakumar and Bakolas: capture times in the oscillator game, and on real orbits."""
    if not len({f"{thrust:g}" for thrust in deputy_thrust}) == len(deputy_thrust) <= _MOST_THRUSTS:
        raise BadInput(f"--deputy-thrust takes up to {_MOST_THRUSTS} values, all different")
    run_study(context)


@app.command()
def rendezvous(
    context: typer.Context,
    samples: Annotated[int, _between(1, 5000, "Looks at the state", "N")] = 1000,
    seconds: Annotated[float, _between(10, 3000, "Time to the meeting")] = 1000,
    disturbance: Annotated[float, _between(0, 10, "Craft 1's thrust error in m/s²")] = 0.1,
    effort_weight: Annotated[float, _between(0.01, 1e6, "R_u")] = 10,
    disturbance_weight: Annotated[float, _between(0.01, 1e9, "R_d")] = 20,
    law: Annotated[
        str,
        _one_of(("exact", "printed"), "The game's exact solution, or the paper's (22) as it is."),
    ] = "exact",
    seed: options.Seed = 0,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """Liu et al.: sampled-data against open-loop Nash, on the nonlinear J2 model."""
    run_study(context)


@app.command()
def hybrid(
    context: typer.Context,
    start_m: Annotated[
        tuple[float, float, float], _between(-1e4, 1e4, "The pursuer's start", "X Y Z")
    ] = (1500, 500, 0),
    horizon_s: Annotated[float, _between(10, 400, "The LQ laws' final time")] = 200,
    capture_radius: Annotated[float, _between(0.5, 1000, "In m")] = 1,
    error_bound: Annotated[float, _between(0.01, 1e5, "ε in m")] = 100,
    strike_s: Annotated[float, _between(0, 400, "The second trigger: a capture this soon")] = 10,
    observer_gain: Annotated[float, _between(0.01, 100, "L in 1/s")] = 1,
    pursuer_accel: Annotated[float, _between(0.1, 100, "In m/s²")] = 10,
    evader_accel: Annotated[float, _between(0.01, 100, "In m/s²")] = 8,
    tumble_s: Annotated[float, _between(0.1, 400, "The random evader's time on a heading")] = 1,
    runs: Annotated[int, _between(1, 1000, "Random evaders, from --seed up", "N")] = 100,
    seed: options.Seed = 0,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """Tang et al.: the hybrid pursuer and its observer, against four evaders."""
    run_study(context)


_APSIDES = "periapsis and apoapsis, from the Earth's centre"


@app.command()
def reach(
    context: typer.Context,
    evader_km: Annotated[
        tuple[float, float], _between(0, 1e5, f"The evader's {_APSIDES}", "LOW HIGH")
    ] = (7200, 8500),
    pursuer_km: Annotated[
        tuple[float, float], _between(0, 1e5, f"The pursuer's {_APSIDES}", "LOW HIGH")
    ] = (7000, 8000),
    tilt_deg: Annotated[float, _between(0, 90, "The angle between their planes")] = 15,
    seed: options.Seed = 0,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """Venigalla and Scheeres: reachable sets, the directions of evasion, and the endgame."""
    run_study(context)


@app.command()
def robustness(
    context: typer.Context,
    defender: Annotated[
        str, _one_of(("hold", "random", "lq", "flee", "evade"), "Who is chased.")
    ] = "random",
    filter: Annotated[str, _one_of(("kalman", "none"), "For noise and delay.")] = "kalman",
    thrust: Annotated[float, _between(0.1, 5, "Each attacker's, times the defender's")] = 1.3,
    seconds: Annotated[float, _between(0.05, 600, "The time limit, in seconds of play")] = 30,
    runs: Annotated[int, _between(1, 100_000, "Chases for each point", "N")] = 200,
    seed: options.Seed = 0,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """Our own: how each law degrades with noise, delay, eccentricity and range."""
    run_study(context)
