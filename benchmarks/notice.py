"""How long a player could see each thing that struck them, before it did."""

import math
from typing import NamedTuple

from orbital_defense.arena.match import Match
from orbital_defense.game.bodies import DEFENDER_ID, Body, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Happening
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.pilots.defender import Defender

# The least that any window shows round the defender at the usual zoom, in metres.
HALF_HEIGHT, HALF_WIDTH = 768.0, 1050.0
_DASH_SPEED = 1.0  # m/s from the slot: across the inner ring in a second of play


class Hit(NamedTuple):
    play_s: float
    notice_play_s: float
    dashing: bool  # the defender was flying fast, and so brought the edge of the screen nearer


def fly(match: Match, pilot: Defender, most_ticks: int | None = None) -> tuple[Summary, list[Hit]]:
    """The match's summary, and each hit taken inside the rings."""
    views = [match.view]
    summary = match.play(pilot, most_ticks, lambda _: views.append(match.view))
    hits = [
        Hit(
            view.tick / TICKS_PER_PLAY_S,
            _notice_play_s(views[: view.tick], event.body),
            math.hypot(*view.from_slot[3:5]) > _DASH_SPEED,
        )
        for view in views
        for event in view.events
        if event.what is Happening.HIT and view.conditions.multiplier(view.slot_range)
    ]
    return summary, hits


def _notice_play_s(views: list[View], body: Body) -> float:
    unseen = (ago for ago, view in enumerate(reversed(views)) if not _shown(view, body))
    return next(unseen, len(views)) / TICKS_PER_PLAY_S


def _shown(view: View, body: Body) -> bool:
    """On the screen, or marked at its edge as an attacker is."""
    row = view.roster.row.get(body.id)
    if row is None:
        return any((sign.law, sign.tick) == (body.law, body.born_tick) for sign in view.inbound)
    up, along = view.states[row, :2] - view.states[DEFENDER_ID, :2]
    on_screen = abs(up) < HALF_HEIGHT and abs(along) < HALF_WIDTH
    return bool(on_screen) or view.roster.bodies[row].kind is Kind.ATTACKER
