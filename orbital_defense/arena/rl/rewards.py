"""What a step of `OrbitalDefense` pays, in named parts. docs/training.md gives the reasons."""

import math

from orbital_defense.arena.rl.episodes import Stride
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.tuning import LINK_RANGE
from orbital_defense.game.view import View

Parts = dict[str, float]

_POINTS_PER_REWARD = 1000
_PER_PLAY_S, _LOSS = 0.05, -5.0
_CRAFT_LOST, _PER_METRE = -0.25, 1e-4
_HITS = (Happening.HIT, Happening.WARD_HIT)
_LOSSES = (Happening.KILL, Happening.LURE, Happening.RUN_DRY, Happening.RAM)


def released(step: Stride) -> float:
    """The defender's reward in v0. A hit costs as much as a thousand points earn."""
    before, after, _ = step
    return (
        (after.score - before.score) / _POINTS_PER_REWARD
        + after.defender.hull
        - before.defender.hull
    )


def defender_parts(step: Stride) -> Parts:
    """Playing on earns no less than nothing, and can cost no more than the hull, the link and the
    nearness to the slot that are left. A loss costs all of those at once, and more. So it is worse
    at any discount."""
    before, after, _ = step
    # A run that has been won keeps that outcome, however its endless part ends.
    ruined = after.defender.hull <= 0 or after.defender.link <= 0
    lost = bool(after.outcome) and (ruined or after.outcome is not Outcome.WON)
    return {
        "reward_score": (after.score - before.score) / _POINTS_PER_REWARD,
        "reward_time": _PER_PLAY_S * (after.tick - before.tick) / TICKS_PER_PLAY_S,
        "reward_hull": (0 if lost else _hulls(after)) - _hulls(before),
        "reward_link": (0 if lost else after.defender.link) - before.defender.link,
        "reward_slot": (0 if lost else _nearness(after)) - _nearness(before),
        "reward_loss": _LOSS * lost,
    }


def attacker_parts(step: Stride, craft: int | None) -> Parts:
    """An attacker is paid for what its own craft did, and never for what another did."""
    parts = {"reward_hit": 0.0, "reward_loss": 0.0, "reward_approach": 0.0}
    if craft is not None:
        own = [event.what for event in step.events if event.body.id == craft]
        parts["reward_hit"] += sum(what in _HITS for what in own)
        parts["reward_loss"] += _CRAFT_LOST * any(what in _LOSSES for what in own)
        if craft in step.after.roster.row:
            closed = _range(step.before, craft) - _range(step.after, craft)
            parts["reward_approach"] += _PER_METRE * closed
    return parts


def _hulls(view: View) -> float:
    """The defender's hull, with that of whatever it guards."""
    wards = (view.roster.bodies[row].hull for row in view.roster.rows_of(Kind.WARD))
    return float(view.defender.hull + sum(wards))


def _nearness(view: View) -> float:
    """Unless nearness pays, a learner drifts out of the link's range before anything warns it."""
    return max(LINK_RANGE - view.slot_range, 0.0) / 1000


def _range(view: View, craft: int) -> float:
    row = view.roster.row[craft]
    return math.dist(view.states[row, :2], view.states[view.roster.prey_of(row), :2])
