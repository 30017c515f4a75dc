"""Users' own pilots. Each runs in a process of its own, which can be stopped whatever it does.

`bot` finds a `program`, and makes it a pilot of a match or a batch. `pilot_process` runs it
under a watchdog. Orders go by `wire`, and a batch's arrays by `shared_memory`, to `host`.
"""
