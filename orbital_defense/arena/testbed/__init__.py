"""The batched engine under `duel` and `OrbitalChase-v0`: see docs/testbed.md.

`options` turns what a user asks for into `terms`, with the defaults of one of the tasks. `starts`
places the craft. `encounters` flies them a tick at a time, with `motion`, its sensors and a
referee. Each side gets a `BatchSight`, from which `pilots` steer and `observations` are built.
`flight` flies a batch to its end.

Arrays are laid out as component × body × encounter, which is what makes numpy fast here.
"""
