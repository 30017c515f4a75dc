"""Full matches over attackers × defenders × levels × seeds.

A `plan` lists the fixtures, a `venue` plays them, the `ledger` keeps each `result` as it comes,
and `standings` and `heatmap` sum them up.
"""
