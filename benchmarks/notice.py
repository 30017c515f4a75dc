"""How long a player could see each thing that struck them, before it did."""

from typing import NamedTuple

from orbital_defense.game.bodies import Body
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Happening
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.pilots.pilot import Pilot
from orbital_defense.ui.draw.fight.prediction import outlook

# The least that any window shows round the defender at the usual zoom, in metres.
HALF_HEIGHT, HALF_WIDTH = 768.0, 1050.0
_MARKED = 5  # the most approaches that are marked at once


class Hit(NamedTuple):
    play_s: float
    notice_play_s: float


def fly(match: Match, pilot: Pilot, most_ticks: int | None = None) -> tuple[Summary, list[Hit]]:
    """The match's summary, and each hit taken inside the rings."""
    views = [match.view]
    summary = match.play(pilot, most_ticks, lambda _: views.append(match.view))
    return summary, hits(views)


def hits(views: list[View]) -> list[Hit]:
    """From every tick's view of a match."""
    return [
        Hit(view.tick / TICKS_PER_PLAY_S, notice_play_s(views[: view.tick], event.body))
        for view in views
        for event in view.events
        if event.what is Happening.HIT and view.conditions.multiplier(view.slot_range)
    ]


def notice_play_s(views: list[View], body: Body, half_height: float = HALF_HEIGHT) -> float:
    unseen = (
        ago for ago, view in enumerate(reversed(views)) if not _shown(view, body, half_height)
    )
    return next(unseen, len(views)) / TICKS_PER_PLAY_S


def _shown(view: View, body: Body, half_height: float) -> bool:
    """On the screen, marked at its edge, or marked as about to pass near."""
    row = view.roster.row.get(body.id)
    if row is None:
        return any((sign.law, sign.tick) == (body.law, body.born_tick) for sign in view.inbound)
    up, along = view.states[row, :2] - view.own_state[:2]
    if (abs(up) < half_height and abs(along) < HALF_WIDTH) or row in view.roster.attackers:
        return True
    approaches, within_reach = outlook(view)
    return row in within_reach or any(x.row == row for x in approaches[:_MARKED])
