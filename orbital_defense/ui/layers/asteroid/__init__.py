"""The asteroid in the window."""

from orbital_defense.ui.layers.asteroid.layer import AsteroidLayer

__all__ = ["AsteroidLayer"]
