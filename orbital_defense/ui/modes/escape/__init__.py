"""The escape mode in the window: the map, the picture of the orbits, and their scenes."""
