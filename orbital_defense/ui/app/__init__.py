"""The loop, the window, pacing and notices, and the routes between screens."""
