"""Which attackers can force a hit, whatever the defender does with its thrust.

The answer is for the Lancer's law as it is flown, in the attacker's airframe and on both tanks.
It leans towards "no", so that a hit which it calls forced is one that thrust will not avoid.
"""

from orbital_defense.arrays import Floats
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.view import View
from orbital_defense.guidance.zone import Contest, can_capture, capture_outline, zone_table
from orbital_defense.pilots.attackers.lancer import AIM_RADIUS, PLAN_TICKS
from orbital_defense.pilots.clearance import plain
from orbital_defense.pilots.hunter import Matchup

# A dodge goes unanswered until the Lancer's next plan. Only a stronger craft makes that up.
_LAG_ORBIT_S = (PLAN_TICKS - 1) * TICK_ORBIT_S
# No attacker sees the defender's tank, so none plans to run it dry, and one that overshoots may
# lack the fuel to come back. Counting that tank this many times over covers it, by measurement.
_FUEL_WORTH = 3.0


def prepare(matchup: Matchup) -> None:
    """Build the tables that `can_force_hit` needs for this airframe, before play starts."""
    zone_table(matchup.n)


def can_be_judged(view: View) -> bool:
    """The theory has no forces and no cover, so it says nothing where there are any."""
    return plain(view)


def can_force_hit(view: View, row: int) -> bool:
    """Whether the attacker in this row can hit before its tank is dry, however the defender
    thrusts on what is left in its own."""
    body = view.roster.bodies[row]
    if not can_be_judged(view):
        return False
    relative = view.states[row] - view.own_state
    burn_orbit_s = view.fuel[body.id] / body.max_accel
    return can_capture(view.conditions.n, _contest(view, body.max_accel), relative, burn_orbit_s)


def forcing_outline(view: View, accel: float, orbit_s: float, velocity: Floats) -> Floats:
    """Corners (N×2) round the places, relative to the defender, from which an attacker with this
    thrust and relative velocity can force a hit in `orbit_s`. Empty if there are none."""
    return capture_outline(view.conditions.n, _contest(view, accel), orbit_s, velocity)


def _contest(view: View, accel: float) -> Contest:
    own_accel, fuel = view.own_body.max_accel, _FUEL_WORTH * view.own_fuel
    return Contest(accel, own_accel, fuel, AIM_RADIUS, 0.0 if accel > own_accel else _LAG_ORBIT_S)
