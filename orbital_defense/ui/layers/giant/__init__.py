"""A giant in the window. The boss's layer gives its bar, its banners and its debrief."""

from orbital_defense.ui.layers.giant.layer import GiantLayer, GiantSoundtrack

__all__ = ["GiantLayer", "GiantSoundtrack"]
