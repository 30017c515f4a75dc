"""One attacker chases one defender in an empty sky, many times over.

`terms` sets the chases up. `batch` steps them together as arrays, and `singly` flies each as a
full match, for pilots that need one. `report` chooses between the two, and sums up.
"""
