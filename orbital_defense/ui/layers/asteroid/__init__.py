"""The asteroid in the window."""

from orbital_defense.ui.layers.asteroid.layer import AsteroidLayer, AsteroidSoundtrack
from orbital_defense.ui.layers.asteroid.story import AsteroidStory

__all__ = ["AsteroidLayer", "AsteroidSoundtrack", "AsteroidStory"]
