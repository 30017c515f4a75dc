"""A round of Versus in the window."""

from orbital_defense.ui.layers.versus.layer import VersusLayer

__all__ = ["VersusLayer"]
