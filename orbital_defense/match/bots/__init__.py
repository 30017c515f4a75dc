"""Users' own pilots. Each runs in a process of its own, which can be stopped whatever it does.

`naming` finds one, `pilot_process` runs it, `host` is the far end, and `views` is what it is shown.
"""
