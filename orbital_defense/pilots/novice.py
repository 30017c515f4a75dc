"""The novice: a stand-in for a beginner at the keyboard and mouse.

It acts on what the screen showed 300 ms ago, and changes its mind five times a second. Its thrust
is a key or two, down or up: eight directions, all or nothing. It knows no orbital mechanics. It
follows the guide arrow in taps, sidesteps what seems to be coming straight at it, fires early
with a wandering aim, and goes for a depot only when a gauge is low.

It has been to flight school. Against shields it holds the lock key, it follows the arrow to small
depots, and it bursts at the closing ring, late and unevenly. It flies at a Wraith once it sees
that one is near. Where the screen spells out a goal, it goes roughly where that sends it.
"""

import cmath
import math
from collections import deque
from random import Random

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import WARP, ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.view import View
from orbital_defense.pilots import answers
from orbital_defense.pilots.clearance import kept_clear
from orbital_defense.pilots.cues import BURST_PLAY_S, REACTION_PLAY_S
from orbital_defense.pilots.guide import from_home, guide_arrow
from orbital_defense.pilots.meeting import arrow_burn
from orbital_defense.pilots.perception import Seen, Sight, direction, look
from orbital_defense.pilots.tactics import Tactics
from orbital_defense.pilots.tactics.run import whim

DELAY_TICKS = ticks(0.3)
_THINK_TICKS = ticks(0.2)
_SHORTEST_TAP_TICKS = 3
_TAP = 0.6  # of the time that the arrow asks for; any more, so late, and it would swing wildly
_HOLD_BEYOND_M = 500.0  # this far out, it keeps the keys down
_CONTENT_M, _CONTENT_SPEED = 70.0, 0.25  # near enough to the slot to let go of the keys
_NOTICE_ORBIT_S = 1.5 * WARP
_TOO_CLOSE_M = 45.0  # between its centre and a passing body's edge
_AIM_ERROR = math.radians(9)  # standard deviation
_AIM_MEMORY = 0.6  # how much of one error is left at the next thought
_EAGER = 1.4  # it opens fire at this many times the laser's range
_LOW_FUEL, _LOW_BATTERY = 0.4, 0.25
_FETCH_M = 1200.0
_ANTICIPATION_PLAY_S = 0.2  # of its delay, that it has learnt to allow for in a burst
_MISTIMING_PLAY_S = 0.2  # standard deviation
_REST_TICKS = ticks(0.9)  # after a burst, before it looks for the ring again
_FULL_TAP = 0.5  # m/s; the arrow to a depot is at its longest for this burn


class Novice:
    def __init__(self, seed: int) -> None:
        self._chance = Random(f"{seed} novice")
        self._views: deque[View] = deque(maxlen=DELAY_TICKS + 1)
        self._keys, self._release_tick = 0j, 0
        self._target: int | None = None
        self._aim_error = 0.0
        self._lock = False
        self._tactics = Tactics()
        self._burst_tick, self._rested_tick = math.inf, 0

    def choose(self, view: View, offers: tuple[str, ...]) -> str:
        return whim(offers, self._chance)

    def command(self, view: View) -> Command:
        self._views.append(view)
        if len(self._views) <= DELAY_TICKS:
            return COAST
        late = self._views[0]
        if late.tick % _THINK_TICKS == 0:
            self._think(late)
        keys = self._keys if late.tick < self._release_tick else 0j
        aim = None
        if self._target is not None and self._target in late.roster.row:
            x, y = late.states[late.roster.row[self._target], :2] - late.own_state[:2]
            pointer = cmath.rect(1, math.atan2(y, x) + self._aim_error)
            aim = pointer.real, pointer.imag
        burst = late.tick >= self._burst_tick
        if burst:
            self._burst_tick, self._rested_tick = math.inf, late.tick + _REST_TICKS
            keys, self._release_tick = 0j, 0
        return Command((keys.real, keys.imag), None if self._lock else aim, self._lock, burst)

    def _think(self, view: View) -> None:
        sight = look(view)
        feared = sight.debris if view.own_body.burst else sight.attackers + sight.debris
        coming = [seen for seen in feared if _is_coming(seen)]
        danger = min(coming, key=lambda seen: seen.distance / seen.closing, default=None)
        wish = _sidestep(danger) if danger else _follow_arrow(view, sight, self._tactics)
        if view.own_body.burst:
            self._watch_ring(view, sight)
        if charged := answers.to_charge(view, sight, REACTION_PLAY_S * WARP):
            wish = direction(charged.position)
        wish = kept_clear(view, wish)  # as the warning on its path tells it to, and as late
        self._keys = answers.on_keys(wish)
        tap = round(abs(wish) * _THINK_TICKS * self._chance.uniform(1.0, 1.4))
        self._release_tick = view.tick + (max(tap, _SHORTEST_TAP_TICKS) if tap else 0)

        targets = sight.attackers + [seen for seen in coming if seen.body.kind is Kind.DEBRIS]
        nearest = min(targets, key=lambda seen: seen.distance, default=None)
        reach = _EAGER * view.defender.craft.laser_range
        self._target = nearest.body.id if nearest and nearest.distance < reach else None
        self._lock = view.conditions.shields and any(x.distance < reach for x in sight.attackers)
        self._lock |= self._tactics.fires(view)
        if self._tactics.holds_fire(view):
            self._target, self._lock = None, False
        fresh = self._chance.gauss(0, _AIM_ERROR * math.sqrt(1 - _AIM_MEMORY**2))
        self._aim_error = _AIM_MEMORY * self._aim_error + fresh

    def _watch_ring(self, view: View, sight: Sight) -> None:
        """The novice makes up its mind once for each ring, when that is half closed."""
        strike = answers.next_strike(view, sight)
        free = self._burst_tick == math.inf and view.tick >= self._rested_tick
        if strike and free and strike.play_s < _NOTICE_ORBIT_S / WARP:
            lead_play_s = self._chance.gauss(BURST_PLAY_S + _ANTICIPATION_PLAY_S, _MISTIMING_PLAY_S)
            self._burst_tick = view.tick + ticks(strike.play_s - lead_play_s)


def _is_coming(seen: Seen) -> bool:
    miss = abs(seen.passing(_NOTICE_ORBIT_S))
    return seen.closing > 0.05 and miss < seen.body.radius + _TOO_CLOSE_M


def _sidestep(danger: Seen) -> complex:
    across = 1j * direction(danger.velocity)
    return across if (danger.position / across).real < 0 else -across


def _follow_arrow(view: View, sight: Sight, tactics: Tactics) -> complex:
    """The thrust to a small depot or the slot, or by eye to a large depot when a gauge is low."""
    if (wish := tactics.steer(view)) is not None:
        return _TAP * wish
    errand = tactics.errand(view)
    if not errand and GoalState.of(view) and (to_post := tactics.thrust(view)) is not None:
        return _TAP * to_post
    if (burn := errand.burn if errand else arrow_burn(view)) is not None:
        return _TAP * burn / max(abs(burn), _FULL_TAP)
    error = from_home(view)
    low = view.own_fuel < _LOW_FUEL * view.own_body.tank or view.defender.battery < _LOW_BATTERY
    depots = [seen for seen in sight.supplies if seen.body.kind is Kind.DEPOT]
    depot = min(depots, key=lambda seen: seen.distance, default=None)
    if low and depot and depot.distance < _FETCH_M:
        error = view.own_state - view.states[depot.row]
    elif math.hypot(*error[:2]) < _CONTENT_M and math.hypot(*error[3:5]) < _CONTENT_SPEED:
        return 0j
    return guide_arrow(view, error) * (1.0 if math.hypot(*error[:2]) > _HOLD_BEYOND_M else _TAP)
