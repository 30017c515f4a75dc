"""Replays in the window: the list, the viewer, playback and taking over."""
