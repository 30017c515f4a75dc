"""Pilots turn what a craft can see into its command.

A match knows only `pilot.Pilot`, and the testbed only `batch.BatchPilot`. A `Hunter` and a `Runner`
are laws on arrays, which `hunter_pilot` and `runner_pilot` adapt to the first, and the testbed to
the second.
"""
