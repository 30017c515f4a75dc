"""A player who goes by the screen alone: eight directions, rough taps, and a pause to look."""

import math
from random import Random
from unittest.mock import patch

from orbital_defense.ui.draw.fight.overlays import arrow
from orbital_defense.ui.play import depot_arrow, helm

_KEYS = ("d", "wd", "w", "wa", "a", "sa", "s", "sd")


def look(game):
    """The next frame's green arrow as (up, along), or None, and its words."""
    drawn = []

    def spy(canvas, at, share, colour):
        tip = arrow(canvas, at, share, colour)
        drawn.extend([share] * (tip != at))
        return tip

    with patch.object(helm, "arrow", spy), patch.object(depot_arrow, "arrow", spy):
        words = game.words()
    return drawn[0] if drawn else None, words


def follow_the_arrow(game, until, seed=0, wall_s=60):
    chance, play = Random(seed), game.scene
    while not until() and game.scene is play and game.view.tick < 60 * wall_s:
        if way := look(game)[0]:
            keys = _KEYS[round(math.atan2(*way) / (math.pi / 4))]
            held_s = max(0.07, 0.5 * math.hypot(*way) * chance.uniform(0.6, 1.4))
            game.down(*keys).frames(5, held_s / 5).up(*keys)
        game.wait(0.3)
