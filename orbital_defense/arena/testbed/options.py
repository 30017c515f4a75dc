"""From `duel`'s options, by their names, to checked terms."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from orbital_defense.arena.testbed.terms import TASKS, Terms
from orbital_defense.errors import BadInput, choose
from orbital_defense.game import tuning
from orbital_defense.orbit.earth import EARTH_RADIUS
from orbital_defense.orbit.transfer import ATMOSPHERE

Options: TypeAlias = Mapping[str, object]  # by name, such as `delay_ticks`; None is unset

_USUAL_INCLINATION_DEG = 51.6
_FIELDS = {"range": "range_m", "seconds": "limit_play_s"}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def number(least: float, most: float, label: str, given: object) -> float:
    """A number within its bounds, from a value or from the text of a command line."""
    try:
        value = float(given) if isinstance(given, Real | str) else math.nan
    except (ValueError, OverflowError):
        value = math.nan
    if isinstance(given, bool) or not least <= value <= most:
        raise BadInput(f"{label} must be a finite number from {least:g} to {most:g}, not {given}")
    return value


def whole(least: int, most: int, label: str, given: object) -> int:
    text = given.strip() if isinstance(given, str) else ""
    value = int(text) if text.isdecimal() and len(text) < 40 else given
    if isinstance(value, int | np.integer) and value is not True and least <= int(value) <= most:
        return int(value)
    raise BadInput(f"{label} must be a whole number from {least} to {most:,}, not {given}")


def _noise(label: str, given: object) -> tuple[float, float]:
    parts = given.split(",") if isinstance(given, str) else given
    parts = parts.tolist() if isinstance(parts, np.ndarray) else parts
    if not isinstance(parts, tuple | list) or len(parts) != 2:
        raise BadInput(f"{label} must be two numbers, in m and m/s, such as 10,0.1, not {given}")
    position = number(0, 10_000, f"{label}'s metres", parts[0])
    return position, number(0, 100, f"{label}'s m/s", parts[1])


def _one_of(names: Sequence[str], label: str, given: object) -> str:
    return choose(label, str(given), names)


_SIGHT: dict[str, Callable[[str, object], Any]] = {
    "noise": _noise,
    "delay_ticks": partial(whole, 0, 600),
    "filter": partial(_one_of, ("kalman", "none")),
}
_READERS: dict[str, Callable[[str, object], Any]] = {
    "thrust": partial(number, 0.1, 5),
    "fuel": partial(number, 0.001, 10_000),
    "defender_fuel": partial(number, 0, 10_000),
    "range": partial(number, 1, 100_000),
    "seconds": partial(number, 0.05, 3600),
    "task": partial(_one_of, tuple(TASKS)),
    "pack": partial(whole, 1, 32),
    "debris": partial(whole, 0, 1000),
    "space": partial(_one_of, ("plane", "3d")),
    "altitude_km": partial(number, 0, 100_000),
    "radius": partial(number, 0.1, 10_000),
    "speed_limit": partial(number, 0.001, 100),
    "truth": partial(_one_of, ("cw", "kepler", "j2")),
    "eccentricity": partial(number, 0, 0.9),
    "inclination_deg": partial(number, 0, 180),
    **_SIGHT,
    **{f"defender_{name}": reader for name, reader in _SIGHT.items()},
}
NAMES = tuple(_READERS)


def read(options: Options) -> dict[str, Any]:
    """The options that are set, each checked on its own."""
    for name in options:
        if name not in _READERS:
            raise BadInput(f"the option {name!r} is spelt {choose('option', name, NAMES)!r}")
    return {
        name: _READERS[name](flag(name), given)
        for name, given in options.items()
        if given is not None
    }


def terms_for(attacker: str, **options: object) -> Terms:
    """Checked terms. An option left out is the task's default, or the attacker's breed's."""
    check_all_used([options])
    return settle(attacker, options)


def check_all_used(variants: Sequence[Options]) -> None:
    """Refuse an option that would do nothing in any of these variants, such as a sweep's."""
    given = [read(options) for options in variants]
    needs: dict[str, tuple[str, Callable[[dict[str, Any]], bool]]] = {
        "speed_limit": ("--task rendezvous", lambda x: x.get("task") == "rendezvous"),
        "inclination_deg": ("--truth j2", lambda x: x.get("truth") == "j2"),
        "radius": ("a task other than shade", lambda x: x.get("task") != "shade"),
    }
    for name, (need, met) in needs.items():
        if name in given[0] and not any(map(met, given)):
            raise BadInput(f"{flag(name)} does nothing without {need}")
    for side in ("", "defender_"):
        name, noise, delay = (side + name for name in ("filter", "noise", "delay_ticks"))
        if any(x.get(name) == "kalman" for x in given) and not {noise, delay} & given[0].keys():
            raise BadInput(
                f"{flag(name)} kalman has nothing to filter without {flag(noise)} or {flag(delay)}"
            )


def settle(attacker: str, options: Options) -> Terms:
    """The terms of one of several variants that `check_all_used` has seen."""
    given = read(options)
    task, breed = TASKS[given.get("task", "capture")], tuning.breed(attacker)
    fields: dict[str, Any] = {
        "thrust": task.thrust or breed.thrust,
        "fuel": float(task.fuel or breed.tank),
        "defender_fuel": float(task.defender_fuel),
        "range_m": float(task.range_m),
        "limit_play_s": float(task.limit_play_s),
        "speed_limit": tuning.SOFT_DOCK_SPEED,
        "inclination_deg": _USUAL_INCLINATION_DEG if given.get("space") == "3d" else 0.0,
        **{_FIELDS.get(name, name): value for name, value in given.items()},
    }
    if given.get("task") != "rendezvous":
        del fields["speed_limit"]
    if given.get("truth") != "j2":
        del fields["inclination_deg"]
    for side in ("", "defender_"):
        impaired = any(given.get(f"{side}noise", ())) or given.get(f"{side}delay_ticks")
        fields[f"{side}filter"] = given.get(f"{side}filter", "kalman") if impaired else "none"
    terms = Terms(**fields)
    _check_orbit(terms)
    if terms.task != "shade" and terms.radius >= terms.range_m:
        radius, start = ("" if name in given else " (the default)" for name in ("radius", "range"))
        raise BadInput(
            f"--radius {terms.radius:g}{radius} is not less than --range {terms.range_m:g}{start},"
            " so the attacker would start inside it"
        )
    return terms


def _check_orbit(terms: Terms) -> None:
    semi_major_axis = EARTH_RADIUS + 1000 * terms.altitude_km
    if (perigee := semi_major_axis * (1 - terms.eccentricity)) < ATMOSPHERE:
        most = math.floor(1e4 * (1 - ATMOSPHERE / semi_major_axis)) / 1e4
        raise BadInput(
            f"the orbit dips into the atmosphere: its perigee is at"
            f" {(perigee - EARTH_RADIUS) / 1000:,.0f} km, and the air starts at"
            f" {(ATMOSPHERE - EARTH_RADIUS) / 1000:.0f} km. Raise --altitude-km"
            + (f", or keep --eccentricity to {most:g} or less" if most > 0 else "")
        )
    if perigee - terms.range_m < ATMOSPHERE:
        raise BadInput(
            f"an attacker could start in the atmosphere, {terms.range_m / 1000:g} km below the"
            " perigee. Raise --altitude-km, or shorten --range"
        )
    if terms.eccentricity and terms.truth == "cw":
        raise BadInput("--eccentricity needs --truth kepler or j2: CW is about a circular orbit")
    if terms.inclination_deg and terms.space == "plane":
        raise BadInput("--inclination-deg needs --space 3d: J2 pulls craft out of a tilted plane")
