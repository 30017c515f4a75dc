"""Which upgrades make each other better. It is advice for the pick screen, and no rule."""

from collections.abc import Collection

# Each on the left works with each on the right.
_GROUPS = (
    (("twin", "matador"), ("mines", "pulse", "flash")),  # more bursts, and what a burst sets off
    (("twin",), ("ram",)),
    (("tank", "siphon"), ("twin", "torch")),  # fuel, and what spends it
    (("overcharge", "flash"), ("mirror", "drill")),  # a hotter beam, and what takes its heat
    (("lens",), ("drill", "siphon")),
    (("pulse",), ("flash",)),
    (("jammer",), ("matador", "mines")),  # an attacker that cannot copy a burst can be dodged
    (("cookoff",), ("mirror", "ram", "salvage", "siphon", "slug")),
    (("fuse",), ("mines", "seeder", "slug")),
    (("decoy",), ("trap", "seeder")),  # the mine is left where the decoy is
    # More depots, and what a depot or the chain pays for.
    (("scoop", "salvage"), ("overcharge", "aegis", "patch", "seeder", "slug", "decoy", "tank")),
)


def partners(upgrade: str, held: Collection[str]) -> list[str]:
    """Those that are held come first."""
    found = [
        other
        for group in _GROUPS
        for own, others in (group, group[::-1])
        if upgrade in own
        for other in others
    ]
    return sorted(found, key=lambda other: other not in held)
