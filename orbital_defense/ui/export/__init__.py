"""Pictures and video, with no display."""
