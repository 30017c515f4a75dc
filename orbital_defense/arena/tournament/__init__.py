"""Full matches over attackers × defenders × levels × seeds.

`fixtures` lists them and keeps each result, `arena.workers` play them, and `standings` sums up.
"""
