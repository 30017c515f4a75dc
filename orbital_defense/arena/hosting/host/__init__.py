"""The code that runs in the process of a user's pilot.

`server` answers orders with pilots whose class `loading` finds or `policy` makes, and whose
`answers` are checked. In a duel, `batch` flies the testbed's arrays.
"""
