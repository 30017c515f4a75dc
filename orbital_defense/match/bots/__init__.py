"""Users' own pilots. Each runs in a process of its own, which can be stopped whatever it does.

`naming` finds one, with its `arguments`. `pilot_process` runs it, over a `line` that a `watchdog`
guards, and `views` is what it is shown. The far end is a program of its own, `arena.hosting`.
"""
