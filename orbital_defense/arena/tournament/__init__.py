"""Full matches over attackers × defenders × levels × seeds.

A `plan` lists the fixtures, `arena.workers` play them, `results` keeps each as it comes, and
`standings` and `heatmap` sum them up.
"""
