"""Live play: the helm, coaching, the pause screen and the debrief."""
