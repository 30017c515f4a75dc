"""The veteran: a stand-in for a practised person at the keyboard.

It sees the screen 250 ms late, and allows for that as a person learns to: it leads its timing, and
remembers the keys that it has pressed since. It thinks ten times a second. Its thrust is all or
nothing, in eight directions. Each burst or charge is mistimed by about 0.1 s, and it fires only by
the lock.

It knows each attacker's answer. Between them it steps out of a rock's way, or else taps along the
arrow to the cheapest depot, or else comes back to the ring. A post that one of its
`tactics` gives it comes before depots. It steers clear of the asteroid and the ice.
"""

import math
from collections import deque
from random import Random

import numpy as np

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S, WARP, ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.upgrades.engine import Twin
from orbital_defense.game.view import View
from orbital_defense.pilots import answers
from orbital_defense.pilots.clearance import kept_clear, plain
from orbital_defense.pilots.guide import from_home, guide_arrow, home
from orbital_defense.pilots.meeting import arrow_burn
from orbital_defense.pilots.perception import Seen, Sight, direction, look
from orbital_defense.pilots.tactics import Tactics
from orbital_defense.pilots.tactics.run import best_offer

DELAY_TICKS = ticks(0.25)
MISTIMING_PLAY_S = 0.1  # standard deviation
_THINK_TICKS = ticks(0.1)
_SHORTEST_TAP_TICKS = 4
_FOLLOW_THROUGH_TICKS = ticks(0.15)  # the key stays down this long after a burst
_PASSING_TICKS = ticks(0.6)  # and then it keeps still while the attacker goes by
_SIDESTEP_PLAY_S = 1.3  # before impact, when it will have no burst
_ROCK_ORBIT_S, _ROCK_GAP = 1.4 * WARP, 32.0
_LOCK_RANGE = 1.5  # times the laser's
_TICK_DELTA_V = tuning.DEFENDER_ACCEL * TICK_ORBIT_S


class Veteran:
    """`planning_n` is the mean motion that it plans depots with, if not the true one."""

    def __init__(self, seed: int, planning_n: float | None = None) -> None:
        self._chance, self._planning_n = Random(f"{seed} veteran"), planning_n
        self._views: deque[View] = deque(maxlen=DELAY_TICKS + 1)
        self._unseen: deque[complex] = deque(maxlen=DELAY_TICKS)  # its own changes of velocity
        self._keys, self._release_tick, self._lock = 0j, 0, False
        self._mistiming = self._chance.gauss(0, MISTIMING_PLAY_S)
        self._burst_tick, self._burst_keys = math.inf, 0j
        self._burst_at_tick = -math.inf
        self._charging = False
        self._dodged: int | None = None
        self._tactics = Tactics()

    def choose(self, view: View, offers: tuple[str, ...]) -> str:
        return best_offer(view, offers)

    def command(self, view: View) -> Command:
        self._views.append(view)
        if len(self._views) <= DELAY_TICKS:
            return COAST
        late, now = self._views[0], view.tick
        if now % _THINK_TICKS == 0:
            self._think(late, now)
            self._keep_clear(late, now)
        burst = now >= self._burst_tick
        if burst:
            self._keys, self._release_tick = self._burst_keys, now + _FOLLOW_THROUGH_TICKS
            self._burst_tick, self._burst_at_tick = math.inf, now
            self._mistiming = self._chance.gauss(0, MISTIMING_PLAY_S)
        keys = self._keys if now < self._release_tick else 0j
        self._unseen.append(keys * (late.own_body.burst if burst else _TICK_DELTA_V))
        return Command((keys.real, keys.imag), lock=self._lock, burst=burst)

    def _think(self, view: View, now: int) -> None:
        sight = look(view)
        rock = min(filter(_is_in_the_way, sight.debris), key=lambda x: x.distance, default=None)
        reach = _LOCK_RANGE * view.defender.craft.laser_range
        self._lock = bool(rock) or any(seen.distance < reach for seen in sight.attackers)
        self._lock |= self._tactics.fires(view)
        if self._tactics.holds_fire(view):
            self._lock, reach = bool(rock) and not sight.attackers, 0.0
        errand = self._errand(view)
        dodge = self._answer_strike(view, sight, now, errand)
        early_orbit_s = DELAY_TICKS * TICK_ORBIT_S + self._mistiming * WARP
        charged = answers.to_charge(view, sight, early_orbit_s) if reach else None
        if self._charging and not charged:
            self._mistiming = self._chance.gauss(0, MISTIMING_PLAY_S)
        self._charging = bool(charged)
        if now < self._burst_at_tick + _PASSING_TICKS:
            return
        if dodge:
            self._hold(dodge, now, _THINK_TICKS)
        elif charged:
            self._hold(answers.charge(view, charged), now, _THINK_TICKS)
        elif rock:
            self._tap(0.3 * answers.across(view, rock, errand) - sum(self._unseen), now)
        else:
            self._tap(errand, now)

    def _keep_clear(self, view: View, now: int) -> None:
        """In other worlds it heeds the warnings on its path, except in the instant of a burst."""
        if not plain(view) and now >= self._burst_at_tick + _FOLLOW_THROUGH_TICKS:
            wish = self._keys * min(max(self._release_tick - now, 0) / _THINK_TICKS, 1.0)
            rows, unseen = (
                np.array(view.roster.rows_of(Kind.SOLID, Kind.DEBRIS), int),
                sum(self._unseen),
            )
            thrust = kept_clear(view, wish, rows=rows, late_ticks=DELAY_TICKS, unseen=unseen)
            if thrust != wish:
                self._hold(thrust, now, _THINK_TICKS if thrust else 0)

    def _answer_strike(self, view: View, sight: Sight, now: int, errand: complex) -> complex:
        """Set the moment to burst. Returns the thrust of a sidestep, if it will have no burst."""
        self._burst_tick = math.inf
        if now < self._burst_at_tick + _PASSING_TICKS:
            sight = sight._replace(
                attackers=[seen for seen in sight.attackers if seen.body.id != self._dodged]
            )
        strike = answers.next_strike(view, sight)
        if strike is None:
            return 0j
        impact_tick = view.tick + strike.play_s * TICKS_PER_PLAY_S
        way = answers.on_keys(answers.across(view, strike.attacker, errand))
        ready_tick = self._ready_tick(view)
        if view.own_body.burst and ready_tick < impact_tick - ticks(0.2):
            lead_play_s = answers.burst_play_s(view) + self._mistiming
            self._burst_tick = max(impact_tick - lead_play_s * TICKS_PER_PLAY_S, ready_tick)
            self._burst_keys = way
            if self._burst_tick < now + _THINK_TICKS:
                self._dodged = strike.attacker.body.id
            return 0j
        if strike.attacker.body.swarm:  # it cannot be outrun, and a depot is of more use
            return 0j
        if answers.can_torch(view, strike.attacker):
            way = -direction(strike.attacker.position)
        return way if impact_tick - now < ticks(_SIDESTEP_PLAY_S) else 0j

    def _ready_tick(self, view: View) -> float:
        """The tick from which the veteran can burst again."""
        by_gauge = any(tactic.changes_recharge for tactic in self._tactics.in_force(view))
        if by_gauge and view.tick > self._burst_at_tick:
            return view.tick + view.defender.recharge_ticks
        if view.burst_charges > 1:
            return self._burst_at_tick + Twin.GAP_TICKS
        return self._burst_at_tick + view.defender.craft.recharge_ticks

    def _errand(self, view: View) -> complex:
        """The change of velocity that the veteran wants, in m/s, less what it has yet to see."""
        if errand := self._tactics.errand(view):
            return errand.burn - sum(self._unseen)
        if (thrust := self._tactics.thrust(view, sum(self._unseen))) is not None:
            return thrust * _THINK_TICKS * _TICK_DELTA_V
        burn = arrow_burn(view, self._planning_n)
        if burn is not None and abs(burn) < view.own_fuel:
            return burn - sum(self._unseen)
        error = from_home(view)
        if view.slot_range < 0.6 * view.conditions.rings[0] and home(view) is view.slot:
            return 0j
        return guide_arrow(view, error) * _THINK_TICKS * _TICK_DELTA_V

    def _tap(self, delta_v: complex, now: int) -> None:
        tap_ticks = round(abs(delta_v) / _TICK_DELTA_V)
        self._hold(delta_v, now, tap_ticks if tap_ticks >= _SHORTEST_TAP_TICKS else 0)

    def _hold(self, way: complex, now: int, for_ticks: int) -> None:
        self._keys, self._release_tick = answers.on_keys(way), now + for_ticks


def _is_in_the_way(rock: Seen) -> bool:
    return rock.closing > 0 and abs(rock.passing(_ROCK_ORBIT_S)) < rock.body.radius + _ROCK_GAP
