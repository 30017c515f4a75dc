"""How the bots choose among a run's offers, and allow for what those do to a burst."""

from random import Random

from orbital_defense.game.rules.run import HOME
from orbital_defense.game.view import View
from orbital_defense.pilots.tactics.tactic import Tactic

# What each offer is worth alone.
_WORTH = {
    **{"mirror": 4, "lens": 4, "drill": 5, "overcharge": 4, "flash": 5, "cookoff": 4},
    **{"mines": 4, "seeder": 4, "slug": 5, "decoy": 5, "trap": 6, "fuse": 6},
    **{"twin": 5, "ram": 6, "pulse": 6, "matador": 5, "jammer": 5, "torch": 3},
    **{"scoop": 6, "siphon": 6, "salvage": 3, "patch": 6, "aegis": 6, "tank": 4},
    **{"low": 3, "belt": 1, "high": 2, "far": 2, "home": 1, "endless": 0, "refit": 0},
}
_USUAL_WORTH = 4  # of an offer that is not listed
# Each of a pair is worth more beside the other.
_PAIRS = (
    *(("drill", "lens"), ("drill", "overcharge"), ("drill", "siphon"), ("pulse", "flash")),
    *(("ram", "twin"), ("ram", "siphon"), ("mines", "twin"), ("pulse", "twin")),
    *(("scoop", "aegis"), ("scoop", "decoy"), ("scoop", "slug"), ("scoop", "patch")),
)
_TOGETHER = 2
_MENDS = ("belt", "patch", "refit")  # worth a point more for each point of hull that is missing


class RunTactic(Tactic):
    rule = "run"
    changes_recharge = True


def whim(offers: tuple[str, ...], chance: Random) -> str:
    """A novice takes whatever catches its eye, but knows when it has won."""
    return HOME if HOME in offers else chance.choice(offers)


def best_offer(view: View, offers: tuple[str, ...]) -> str:
    def worth(offer: str) -> int:
        pairs = sum(offer in pair and any(map(view.holds, pair)) for pair in _PAIRS)
        mending = (view.defender.craft.full_hull - view.defender.hull) * (offer in _MENDS)
        return _WORTH.get(offer, _USUAL_WORTH) + _TOGETHER * pairs + mending

    return max(offers, key=worth)
