"""The long chase: you choose an orbit, and the pursuer follows if its tank can pay.

`scenario` is what the player knows, `best` the answers that a choice is scored against, `rules`
what a choice leads to, and `chase` the record of it. See docs/escape.md.
"""
