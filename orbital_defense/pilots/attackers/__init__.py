"""A module for each attacker in `tuning.BREEDS`, named for it: the Hound is `hound.Hound`.

`mimics` is how the Wraith and the Warden fly when they carry a burst.
"""
