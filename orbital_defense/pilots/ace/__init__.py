"""The ace: the whole game played well, on what a player can see.

Ten times a second it thinks, in this order:

1. `gunner` queues the attackers for the laser, and says which it has no charge for.
2. `lure` looks for a rock to put in the way of the first of those.
3. Failing that, `errands` picks a depot or the slot, and the planner or the guide flies there.
4. `dodge` changes that thrust as little as will keep it clear of everything else, and give the
   laser time for the whole `queue`.

Where it has a burst, `parry` looks on every tick for an attacker to burst past or to fly at, and
overrules the rest.

It leaves nothing to chance, so it needs no seed.
"""
