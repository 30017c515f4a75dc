"""The Carrier hunts nobody, so a bot with a chain and fuel to spare flies out behind it."""

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import NO_PREY
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.pilots.tactics.tactic import Tactic

_TRAIL_RAD, _INSIDE = 0.3, 0.8  # behind a carrier, on a smaller ellipse, so the post coasts too
_SORTIE_CHAIN, _SORTIE_FUEL, _RETURN_FUEL = 3, 5.0, 2.0


class CarrierTactic(Tactic):
    rule = "boss"
    _on_sortie = False

    def post(self, view: View) -> Floats | None:
        bodies, fuel = view.roster.bodies, view.own_fuel
        row = next((row for row in view.roster.attackers if bodies[row].prey == NO_PREY), None)
        if self._on_sortie:
            self._on_sortie = view.defender.chain > 1 and fuel > _RETURN_FUEL
        else:
            self._on_sortie = view.defender.chain >= _SORTIE_CHAIN and fuel > _SORTIE_FUEL
        if row is None or not self._on_sortie:
            return None
        n = view.conditions.n
        post: Floats = _INSIDE * transition(n, -_TRAIL_RAD / n)[0] @ view.states[row]
        return post
