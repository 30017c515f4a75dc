"""Colours that must be told apart, as people with colour-blindness see them.

The matrices are from Machado, Oliveira and Fernandes, "A Physiologically-based Model for
Simulation of Color Vision Deficiency" (2009), at full severity.
"""

from itertools import combinations

import numpy as np
import pygame
import pytest

from orbital_defense.game.tuning import BREEDS
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.palette import INK, NAMED, of_law

EYES = {
    "typical": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
# A Warden has no colour of its own in a fight.
LAWS = ("pd", "nash", "gutman", "hybrid", "learned", "flock")


def seen(name, eye):
    """In linear RGB."""
    colour = np.array(NAMED[name] if name in NAMED else of_law(name)) / 255
    linear = np.where(colour > 0.04045, ((colour + 0.055) / 1.055) ** 2.4, colour / 12.92)
    return np.clip(np.array(EYES[eye]) @ linear, 0, 1)


def lab(name, eye):
    x, y, z = np.cbrt(TO_XYZ @ seen(name, eye) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES)
def test_the_laws_and_fuel_differ_plainly_in_colour(eye):
    for one, other in combinations((*LAWS, "fuel"), 2):
        assert np.linalg.norm(lab(one, eye) - lab(other, eye)) > 20, (one, other)


@pytest.mark.parametrize("eye", EYES)
def test_every_colour_of_text_has_the_contrast_that_wcag_asks(eye):
    for name in (*LAWS, "ink", "quiet", "own", "fuel", "battery", "danger", "plan"):
        light, dark = (TO_XYZ[1] @ seen(colour, eye) + 0.05 for colour in (name, "panel"))
        assert light / dark > 4.5, name


def test_craft_and_medals_differ_in_outline_alone():
    def outline(name):
        return pygame.surfarray.array_alpha(sprites.shape(name, INK, 24)) > 128

    for names in ((*BREEDS, "rival", "depot", "sentinel"), ("bronze", "silver", "gold")):
        for one, other in combinations(names, 2):
            shared = (outline(one) & outline(other)).sum() / (outline(one) | outline(other)).sum()
            assert shared < 0.8, (one, other)
