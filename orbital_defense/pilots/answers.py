"""Which attacker to answer now, and how, for the bots that stand in for a player."""

import cmath
import math
from typing import NamedTuple

from orbital_defense.game import tuning
from orbital_defense.game.contact import passing
from orbital_defense.game.room import roomier_side
from orbital_defense.game.view import View
from orbital_defense.pilots import cues
from orbital_defense.pilots.perception import Seen, Sight, direction, dot
from orbital_defense.pilots.swarm_cue import onset

_FULL_THRUST = 0.97
_RAM_PLAY_S = 0.38
_TORCH_SPEED = 4.0  # m/s
_LOW_BATTERY = 0.3


class Strike(NamedTuple):
    attacker: Seen
    play_s: float  # to impact


def next_strike(view: View, sight: Sight) -> Strike | None:
    """The soonest strike that a burst or a sidestep can spoil."""
    strikes = [
        Strike(seen, play_s)
        for seen in sight.attackers
        if not (seen.body.swarm or _copies(view, seen))
        and (play_s := cues.impact_play_s(view, seen.row)) < math.inf
    ]
    if view.roster.swarm and (coming := onset(view)):
        strikes += [Strike(x, coming.play_s) for x in sight.attackers if x.row == coming.row]
    return min(strikes, key=lambda strike: strike.play_s, default=None)


def to_charge(view: View, sight: Sight, early_orbit_s: float = 0.0) -> Seen | None:
    """The nearest copying attacker that is near enough to fly at, or will be that soon."""
    near = [
        seen
        for seen in sight.attackers
        if _copies(view, seen)
        and seen.closing > 0
        and seen.distance - seen.closing * early_orbit_s < cues.CHARGE_RANGE
    ]
    return min(near, key=lambda seen: seen.distance, default=None)


def burst_play_s(view: View) -> float:
    """How long before impact to burst. A ram must still be up when the attacker arrives."""
    return _RAM_PLAY_S if view.holds("ram") else cues.BURST_PLAY_S


def can_torch(view: View, attacker: Seen) -> bool:
    """Whether the attacker is slow enough to burn up in the plume of a defender that runs."""
    return view.holds("torch") and attacker.closing < _TORCH_SPEED


def charge(view: View, copier: Seen) -> complex:
    """The way to thrust: at a copier to open its shield, or away to torch it on a low battery."""
    spent = view.defender.battery < _LOW_BATTERY and can_torch(view, copier)
    return -direction(copier.position) if spent else direction(copier.position)


def across(view: View, threat: Seen, wish: complex = 0j) -> complex:
    """The way out of a threat's path: away from its miss, or towards `wish` if it is dead on."""
    if threat.body.swarm:  # it is too wide to step round, and the exhaust should go into it
        return -direction(threat.position)
    square = 1j * direction(threat.velocity)
    state = threat.position.real, threat.position.imag, threat.velocity.real, threat.velocity.imag
    miss = dot(
        complex(*passing(view.conditions.n, *state, cues.forced_apart(view, threat.row))), square
    )
    if view.roster.obstacles.size and abs(miss) < tuning.SIDESTEP_EVEN_MISS:
        side = roomier_side(view.states, view.roster, view.seat, square.real, square.imag)
        wish = side * square or wish
    favour = dot(wish, square) if wish and abs(miss) < tuning.SIDESTEP_EVEN_MISS else -miss
    return square if favour > 0 else -square


def on_keys(wish: complex) -> complex:
    """Full thrust in the nearest of eight directions."""
    eighth = math.tau / 8
    return cmath.rect(1, round(cmath.phase(wish) / eighth) * eighth)


def _copies(view: View, seen: Seen) -> bool:
    """Whether an attacker copies bursts. A Warden that has turned Lancer shows it by its plume."""
    if not (seen.body.burst and tuning.breed(seen.body.law).copies) or seen.body.prey != view.seat:
        return False
    if view.holds("ram"):  # which makes a burst the answer to every attacker
        return False
    if seen.body.law == "hybrid":
        return True
    up, along, _ = view.accels[seen.row].tolist()
    return math.hypot(up, along) < _FULL_THRUST * seen.body.max_accel
