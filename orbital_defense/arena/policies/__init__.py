"""From a trained policy to a pilot. Nothing here needs Gymnasium.

`pilot` makes the pilot, `files` loads a policy, and `training` says what it was trained in. The
environments share `vectors_v0` and `vectors_v1` with it, so that it sees what it saw in them.
"""
