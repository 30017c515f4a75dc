"""The long chase: you choose an orbit, and the pursuer follows if its tank can pay.

`scenario` is what the player knows, `rules` what a choice leads to and how it is scored, and
`chase` the record of it. See docs/escape.md.
"""
