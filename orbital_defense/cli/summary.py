"""How a match went, for the terminal."""

from collections.abc import Iterable

import msgspec

from orbital_defense.cli.printing import print_table
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.store.replay.reader import Replay


def summary_keys(summary: Summary) -> dict[str, object]:
    """Returns a summary's JSON keys. Only a run has `waves` and `picks`."""
    keys: dict[str, object] = msgspec.to_builtins(summary)
    if summary.waves is None:
        del keys["waves"], keys["picks"]
    return keys


def goal_keys(view: View) -> dict[str, object]:
    """Returns the JSON key for the progress of a goal, in a level that has one."""
    if not (goal := GoalState.of(view)):
        return {}
    progress = {"kind": goal.kind, "done": goal.done, "needed": goal.needed}
    return {"goal": progress | {"failure": goal.failure or None}}


def goal_rows(view: View) -> list[tuple[str, str]]:
    if not (goal := GoalState.of(view)):
        return []
    unit = "" if goal.par_ticks else " s"
    failure = f" (failed: {goal.failure.replace('_', ' ')})" * bool(goal.failure)
    return [("goal", f"{goal.kind}, {goal.done} of {goal.needed}{unit}{failure}")]


def print_summary(match: str, summary: Summary, more: Iterable[tuple[str, str]] = ()) -> None:
    rows = [
        ("match", match),
        ("outcome", summary.outcome),
        ("time", f"{summary.ticks / TICKS_PER_PLAY_S:.1f} s of play ({summary.ticks} ticks)"),
        ("score", summary.score),
        *[("waves cleared", summary.waves)] * (summary.waves is not None),
        *[("picks", ", ".join(summary.picks))] * bool(summary.picks),
        ("hits taken", summary.hits),
        ("kills", summary.kills),
        ("depots", summary.depots),
        *[("bursts", summary.bursts)] * bool(summary.bursts),
        *[("best chain", f"×{summary.best_chain}")] * bool(summary.best_chain),
        ("delta-v", f"{summary.delta_v:.2f} m/s"),
        ("digest", summary.digest),
        *more,
    ]
    print_table(("", ""), rows)


def print_replay(replay: Replay, *, shipped: bool) -> None:
    header = replay.header
    match = f"{header.level_name}, {header.difficulty}, seed {header.seed}"
    more = mode_of(header.mode, header.prologue).summary_rows()
    more += goal_rows(replay.view_at(replay.ticks)) if replay.has_fight else []
    more.append(("level", f"{header.level_id}: {'as shipped' if shipped else 'home-made'}"))
    more += [("flown by", header.pilot), ("started", f"{header.when:%Y-%m-%d %H:%M}")]
    if header.opponent:
        more.append(("attacker flown by", header.opponent))
    if header.attacker:
        more.append(("attackers", header.attacker))
    if header.speed != 1:
        more.append(("game speed", f"{header.speed:.0%}"))
    if header.taken_over_at is not None:
        more.append(("taken over", f"at {header.taken_over_at / TICKS_PER_PLAY_S:.1f} s"))
    more.append(("version", f"{header.game_version}, rules {header.rules_version}"))
    more.append(("file", str(replay.path)))
    print_summary(match + (" (the daily seed)" if header.daily else ""), replay.summary, more)
