"""Full matches over attackers × defenders × levels × seeds.

A `plan` lists the fixtures, `arena.workers` play them, the `results_folder` keeps each `result`
as it comes, and `standings` and `heatmap` sum them up.
"""
