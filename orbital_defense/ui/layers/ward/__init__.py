"""A ward in the window."""

from orbital_defense.ui.layers.ward.layer import WardLayer
from orbital_defense.ui.layers.ward.story import WardSoundtrack, WardStory

__all__ = ["WardLayer", "WardSoundtrack", "WardStory"]
