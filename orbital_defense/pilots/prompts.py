"""What the player should do about each attacker now. The screen and the speakers both say it."""

import math
from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from orbital_defense.game.clock import WARP
from orbital_defense.game.contact import approach
from orbital_defense.game.view import View
from orbital_defense.pilots.cues import BURST_PLAY_S, CHARGE_RANGE, REACTION_PLAY_S, impact_play_s
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.swarm_cue import onset

# Each before impact.
RING_PLAY_S = BURST_PLAY_S + 1.2  # the ring appears
EARLIEST_PLAY_S, LATEST_PLAY_S = BURST_PLAY_S + 0.2, BURST_PLAY_S - 0.2  # a burst works
_SIDESTEP_PLAY_S = 1.3  # a Stalker has too few pings left to follow plain thrust
_HOUND_PLAY_S = 1.1  # most Hounds have begun to brake by now, and need no ring

_FEINT_RANGE = 750.0  # m


class Move(StrEnum):
    WAIT = "wait"  # for the ring to close
    SIDESTEP = "sidestep"
    BURST = "burst"
    CHARGE = "charge"
    FEINT = "feint"


class Prompt(NamedTuple):
    play_s: float  # to impact; inf for a move that has no ring
    row: int  # the attacker's
    move: Move

    @property
    def ringed(self) -> bool:
        return self.play_s < math.inf


def prompts(view: View, minds: Mapping[int, Mind]) -> list[Prompt]:
    """The prompts, the most urgent first. There are none in a level with no burst."""
    if not view.own_body.burst or view.outcome:
        return []
    bodies = view.roster.bodies
    found = (
        _prompt(view, row, minds.get(bodies[row].id) or Mind(bodies[row].law))
        for row in view.roster.solo
    )
    return sorted(prompt for prompt in (*found, _against_a_swarm(view)) if prompt)


def _against_a_swarm(view: View) -> Prompt | None:
    if not (view.roster.swarm and (coming := onset(view))):
        return None
    due = coming.play_s <= EARLIEST_PLAY_S and view.burst_ready
    return Prompt(coming.play_s, coming.row, Move.BURST if due else Move.WAIT)


def _prompt(view: View, row: int, mind: Mind) -> Prompt | None:
    body = view.roster.bodies[row]
    if body.burst and mind.law == "hybrid":
        return None if mind.striking else _against_a_copier(view, row)
    play_s = impact_play_s(view, row)
    if not LATEST_PLAY_S <= play_s <= RING_PLAY_S:
        return None
    if mind.law == "pd" and (mind.striking or play_s > _HOUND_PLAY_S):
        return None
    if play_s <= EARLIEST_PLAY_S and view.burst_ready:
        return Prompt(play_s, row, Move.BURST)
    blind = mind.law == "nash" and play_s <= _SIDESTEP_PLAY_S
    return Prompt(play_s, row, Move.SIDESTEP if blind else Move.WAIT)


def _against_a_copier(view: View, row: int) -> Prompt | None:
    distance, closing = approach(*view.relative(row))
    if closing <= 0:  # its back is turned already
        return None
    if distance - closing * REACTION_PLAY_S * WARP < CHARGE_RANGE:
        return Prompt(math.inf, row, Move.CHARGE)
    if distance < _FEINT_RANGE and view.roster.bodies[row].law == "adaptive":
        return Prompt(math.inf, row, Move.FEINT)
    return None
