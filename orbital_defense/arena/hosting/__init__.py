"""The program in which a user's pilot runs. `match.bots` starts it, and is the other end.

`host` answers orders with a `crew` of pilots, whose class `loading` finds and whose `answers` are
checked. In a duel, `batch` flies the testbed's arrays, which come through shared memory. A pilot is
shown a view of a batch or of one craft, and `conversions` turns either into the other.
"""
