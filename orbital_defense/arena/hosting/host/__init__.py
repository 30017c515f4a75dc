"""The code that runs in the process of a user's pilot.

`server` answers orders with a `crew` of pilots, whose class `loading` finds or `policy` makes, and
whose `answers` are checked. In a duel, `batch` flies the testbed's arrays. A pilot is shown a view
of a batch or of one craft, and `conversions` turns either into the other.
"""
