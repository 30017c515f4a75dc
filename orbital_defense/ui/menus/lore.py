"""What the field guide says of each attacker."""

from functools import cache

import msgspec

from orbital_defense.store.attacker_assets import by_law


class Lore(msgspec.Struct):
    method: str
    tell: str
    # Each counter is also a debrief's tip, so it must fit on one line.
    counter: str  # in a fight with shields and the burst
    unshielded: str  # in one with no shields
    law: str


@cache
def lore() -> dict[str, Lore]:
    return by_law("guide", Lore)
