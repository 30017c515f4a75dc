"""How a match went, for the terminal."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from orbital_defense.cli.printing import print_table
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.escape.chase import Chase, Place
from orbital_defense.game.tally import Summary
from orbital_defense.match.modes.escape.prologue import chase_in

if TYPE_CHECKING:
    from orbital_defense.store.replay.reader import Replay


def print_summary(match: str, summary: Summary, more: Iterable[tuple[str, str]] = ()) -> None:
    rows = [
        ("match", match),
        ("outcome", summary.outcome),
        ("time", f"{summary.ticks / TICKS_PER_PLAY_S:.1f} s of play ({summary.ticks} ticks)"),
        ("score", summary.score),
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


def chase_rows(chase: Chase | None) -> list[tuple[str, str]]:
    if chase is None:
        return []
    rows = [("orbit", _orbit(chase.target))]
    for name, route in (("defender", chase.evader), ("pursuer", chase.pursuer)):
        rest = f"{route.left:.2f} left" if route.left >= 0 else f"{-route.left:.3g} short"
        rows.append((name, f"needs {route.cost:.2f} of {route.tank:.2f} m/s: {rest}"))
    best = f"{'escape' if chase.best_escapes else 'arrival'}, {_orbit(chase.best)}"
    return [
        *rows,
        ("chase", "escaped" if chase.escaped else "followed, and fought"),
        ("merit", f"{chase.merit:.1%} of the best {best}"),
    ]


def chase_keys(chase: Chase | None) -> dict[str, object]:
    if chase is None:
        return {}
    keys = {
        "escaped": chase.escaped,
        "orbit": chase.target._asdict(),
        "cost": chase.evader.cost,
        "fuel_left": chase.evader.left,
        "pursuer_cost": chase.pursuer.cost,
        "pursuer_fuel_left": chase.pursuer.left,
        "best_orbit": chase.best._asdict(),
        "merit": chase.merit,
    }
    return {"escape": keys}


def _orbit(place: Place) -> str:
    return f"{place.low_km:.1f} by {place.high_km:.1f} km at {place.tilt_deg:.3f}°"


def print_replay(replay: "Replay") -> None:
    header = replay.header
    match = f"{header.level_name}, {header.difficulty}, seed {header.seed}"
    more = chase_rows(chase_in(header.prologue))
    more += [("flown by", header.pilot), ("started", f"{header.when:%Y-%m-%d %H:%M}")]
    if header.attacker:
        more.append(("attackers", header.attacker))
    if header.speed != 1:
        more.append(("game speed", f"{header.speed:.0%}"))
    if header.taken_over_at is not None:
        more.append(("taken over", f"at {header.taken_over_at / TICKS_PER_PLAY_S:.1f} s"))
    more.append(("version", f"{header.game_version}, rules {header.rules_version}"))
    more.append(("file", str(replay.path)))
    print_summary(match + (" (the daily seed)" if header.daily else ""), replay.summary, more)
