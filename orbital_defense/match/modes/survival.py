"""The run's part in a match: the daily seed, and the line that a player shares after any run."""

from datetime import UTC, datetime

from orbital_defense.game.rules.run import RunState
from orbital_defense.game.run.waves import BOSS_EVERY
from orbital_defense.game.view import View
from orbital_defense.store.cards import cards
from orbital_defense.store.replay.header import PLAYER, Header

_UNHURT, _HIT, _MAULED, _FELL = "🟩", "🟨", "🟧", "🟥"
_MOST_MARKS = 30


def daily_seed() -> int:
    """The date in UTC, so that everyone meets the same sky on the same day."""
    return int(f"{datetime.now(UTC):%Y%m%d}")


def share_line(header: Header, last: View, *, brief: bool = False) -> str:
    """One line: the run's terms, how far it got and, unless brief, its waves and its build."""
    run, seed = RunState.of(last), header.seed
    if run is None:
        raise ValueError("only a run has a line to share")
    day = f"{seed // 10_000}-{seed // 100 % 100:02}-{seed % 100:02}"
    terms = [f"Orbital Defense {f'daily {day}' if header.daily else f'seed {seed}'}"]
    terms += [header.difficulty, header.attacker or ""]
    terms += [f"{header.speed:.0%} speed"] * (header.speed != 1)
    terms += [f"flown by {header.pilot}"] * (header.pilot != PLAYER)
    terms += ["taken over"] * (header.taken_over_at is not None)
    marks = [(_UNHURT, _HIT, _MAULED)[min(hits, 2)] for hits in run.hits]
    marks += [_FELL] * (last.defender.hull <= 0 or last.defender.link <= 0)
    marks = marks[:_MOST_MARKS]
    acts = ("".join(marks[i : i + BOSS_EVERY]) for i in range(0, len(marks), BOSS_EVERY))
    parts = (
        ", ".join(filter(None, terms)),
        f"{'won, ' * run.won}wave {run.wave}",
        f"{last.score:,} points",
        " ".join(acts),
        ", ".join(cards()[name].name for name in last.defender.build if name in cards()),
    )
    return " · ".join(filter(None, parts[:3] if brief else parts))
