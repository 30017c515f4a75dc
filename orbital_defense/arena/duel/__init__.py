"""Many encounters for each pairing of pilots, and for each value of a sweep.

A `plan` lists the cells and cuts them into batches. `batches` flies one on the testbed, or as full
matches, and sums a cell up. `folder` keeps the results, and `plots` draws them.
"""
