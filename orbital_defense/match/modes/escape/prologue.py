"""The chase as a replay's prologue: playing it, storing it, reading it and checking it."""

import msgspec

from orbital_defense.errors import BadInput
from orbital_defense.game.escape.chase import Chase, Place
from orbital_defense.game.escape.rules import points_for, resolve
from orbital_defense.game.level import Setup
from orbital_defense.match.modes.escape.strategist import choose_orbit
from orbital_defense.store.replay.header import Prologue

_MODE = "escape"
_COST_ROUNDING = 1e-6  # m/s, km or degrees: sines differ in their last bits between machines
# A search for the best orbit may then settle on a neighbour.
_MERIT_ROUNDING = 1e-5  # half a point
_BEST_ROUNDING = 0.05  # km or degrees


def run_chase(setup: Setup, target: Place | None = None) -> Chase:
    """The chase that follows from choosing `target`, or else the strategist's choice."""
    return resolve(setup.level, setup.seed, target or choose_orbit(setup.level))


def prologue_of(chase: Chase) -> Prologue:
    return Prologue.of(_MODE, chase)


def chase_in(prologue: Prologue | None) -> Chase | None:
    """The chase in an Escape prologue, or None. Raises `BadInput` if it cannot be read."""
    return prologue.read(Chase) if prologue and prologue.mode == _MODE else None


def chase_difference(setup: Setup, stored: Chase) -> str | None:
    """The first thing in a stored chase that does not follow from its scenario and its orbit."""
    try:
        live = resolve(setup.scenario or setup.level, setup.seed, stored.target)
    except BadInput as error:
        return f"choice: {error}"
    for what, now, then in (
        ("defender's transfer", live.evader, stored.evader),
        ("pursuer's transfer", live.pursuer, stored.pursuer),
        ("pursuer's law", live.law, stored.law),
        ("map", live.window, stored.window),
    ):
        if not _near(msgspec.to_builtins(now), msgspec.to_builtins(then)):
            return what
    if live.escaped != stored.escaped:
        return "outcome"
    apart = max(abs(now - then) for now, then in zip(live.best, stored.best, strict=True))
    if apart > _BEST_ROUNDING or live.best_escapes != stored.best_escapes:
        return "best orbit"
    earned = stored.points == points_for(stored.merit, stored.escaped)
    return None if earned and abs(live.merit - stored.merit) <= _MERIT_ROUNDING else "score"


def _near(one: object, other: object) -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return all(_near(one[key], other[key]) for key in one)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return all(map(_near, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return abs(one - other) <= _COST_ROUNDING
    return one == other
