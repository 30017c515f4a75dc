"""How large debris breaks up."""

from random import Random

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning


def fragments(parent: Floats, chance: Random) -> Floats:
    """The states of equal pieces, with the parent's centre of mass and momentum."""
    spread = np.linspace(-1, 1, tuning.FRAGMENTS)
    offsets = np.zeros((tuning.FRAGMENTS, 6))
    for piece, share in enumerate(spread):
        offsets[piece, 1] = tuning.LARGE_DEBRIS_RADIUS * chance.uniform(-1, 1)
        offsets[piece, 3] = tuning.KICK_RADIAL * (share + chance.uniform(-0.3, 0.3))
        offsets[piece, 4] = tuning.KICK_ALONG * chance.uniform(-1, 1)
    pieces: Floats = parent + (offsets - offsets.mean(axis=0))
    return pieces
