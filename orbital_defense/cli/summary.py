"""How a match went, for the terminal."""

from orbital_defense.cli.options import print_table
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.tally import Summary


def print_summary(match: str, summary: Summary) -> None:
    rows = [
        ("match", match),
        ("outcome", summary.outcome),
        ("time", f"{summary.ticks / TICKS_PER_PLAY_S:.1f} s of play ({summary.ticks} ticks)"),
        ("score", summary.score),
        ("hits taken", summary.hits),
        ("kills", summary.kills),
        ("depots", summary.depots),
        ("delta-v", f"{summary.delta_v:.2f} m/s"),
        ("digest", summary.digest),
    ]
    print_table(("", ""), rows)
