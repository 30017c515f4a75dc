"""A run in the window."""

from orbital_defense.ui.layers.run.layer import RunLayer

__all__ = ["RunLayer"]
