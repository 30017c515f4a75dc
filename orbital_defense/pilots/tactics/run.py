"""How the bots choose among a run's offers, and allow for what those do to a burst."""

from random import Random

from orbital_defense.game.rules.run import HOME
from orbital_defense.game.view import View
from orbital_defense.pilots.tactics.tactic import Tactic
from orbital_defense.resources import asset

_TASTES = asset("bots")
_WORTH: dict[str, int] = _TASTES["worth"]
_USUAL_WORTH = 4  # of an offer that is not listed
_TOGETHER = 2  # added for each pair that an offer completes
_MENDS = ("belt", "patch", "refit")  # worth a point more for each point of hull that is missing


class RunTactic(Tactic):
    rule = "run"
    changes_recharge = True


def whim(offers: tuple[str, ...], chance: Random) -> str:
    """A novice takes whatever catches its eye, but knows when it has won."""
    return HOME if HOME in offers else chance.choice(offers)


def best_offer(view: View, offers: tuple[str, ...]) -> str:
    def worth(offer: str) -> int:
        pairs = sum(offer in pair and any(map(view.holds, pair)) for pair in _TASTES["pairs"])
        mending = (view.defender.craft.full_hull - view.defender.hull) * (offer in _MENDS)
        return _WORTH.get(offer, _USUAL_WORTH) + _TOGETHER * pairs + mending

    return max(offers, key=worth)
