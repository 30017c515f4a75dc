"""What a stage needs from a live match, got without holding up a frame."""

from collections.abc import Mapping

from orbital_defense.match.match import Match
from orbital_defense.pilots import forced
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.draw.fight.stage import Stage

_MIND_TICKS = 5


def minds_for(stage: Stage, match: Match) -> Mapping[int, Mind]:
    """They are not free, so they are read twelve times a second."""
    tick = match.view.tick
    return match.minds() if tick % _MIND_TICKS == 0 or tick == 1 else stage.minds


def prepare_captions(match: Match) -> None:
    """Build now the tables that an attacker's caption will need, and not when it arrives."""
    for foe in match.foes:
        forced.prepare(foe)
