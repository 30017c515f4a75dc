"""Short hashes of a moment's state, which are the same on every machine.

Replays and users' results hold these, so what goes into each is fixed for good.
"""

import hashlib
import struct
from collections.abc import Sequence

from orbital_defense.game.view import View


def digest(view: View) -> str:
    """A hash of the bodies, their fuel, the score, and the first defender's hull and battery."""
    first = view.defenders[0]
    numbers = (view.tick, first.hull, view.score, first.battery, *view.fuel.values())
    return _hashed((*numbers, *view.roster.row), (view.states + 0.0).astype("<f8").tobytes())


def full_digest(view: View) -> str:
    """A hash of `digest`, the heat, and each defender's chain, link, shields and recharge."""
    numbers: list[float] = [
        len(view.heat),
        *(x for pair in sorted(view.heat.items()) for x in pair),
    ]
    for own in view.defenders:
        numbers += own.hull, own.grace_ticks, own.battery, own.link, own.recharge_ticks
        numbers += own.chain, own.chain_ticks, own.rescue_ticks
        numbers += len(own.shielded), *sorted(own.shielded)
    return _hashed(numbers, digest(view).encode())


def _hashed(numbers: Sequence[float], more: bytes) -> str:
    return hashlib.sha256(struct.pack(f"<{len(numbers)}d", *numbers) + more).hexdigest()[:16]
