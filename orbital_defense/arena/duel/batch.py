"""Chases stepped together as arrays, with the game's own pilots, rounding and CW step."""

from collections.abc import Sequence

import numpy as np

from orbital_defense.arena.duel.terms import Chases, Ending, N, Start, Terms
from orbital_defense.arrays import Flags, Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.command import all_in_steps
from orbital_defense.game.contact import closest
from orbital_defense.orbit.cw import Step
from orbital_defense.pilots.hunter import Hunter, Matchup
from orbital_defense.pilots.runners import Runner, Threat

# Dropping rows copies every pilot's memory, so finished chases fly on unheeded for a while.
_TIDY_SHARE = 0.94


class _Fleet:
    """One side's craft, a row for each chase."""

    def __init__(self, states: Floats, max_accel: float, tank: float) -> None:
        self.states, self.max_accel = states, max_accel
        self.fuel = np.full(len(states), tank)
        self.accels = np.zeros((len(states), 3))  # over the last tick
        self._advance = Step(N, TICK_ORBIT_S)

    def fly(self, up: Floats, along: Floats) -> None:
        """One tick of these shares of full thrust, as far as each tank can pay."""
        up, along = all_in_steps(up, along)
        burn = np.sqrt(up * up + along * along) * self.max_accel * TICK_ORBIT_S
        last = np.flatnonzero((burn >= self.fuel) & (burn > 0))
        if last.size:
            fuel, wanted = self.fuel[last], burn[last]
            up[last], along[last] = all_in_steps(
                up[last] * fuel / wanted, along[last] * fuel / wanted
            )
            burn[last] = fuel
        self.fuel = self.fuel - burn
        accels = np.zeros((3, len(up)))
        accels[0], accels[1] = up * self.max_accel, along * self.max_accel
        self.accels = accels.T
        self.states = self._advance(self.states, self.accels)

    def keep(self, rows: Flags) -> None:
        self.states, self.fuel = self.states.T.compress(rows, axis=1).T, self.fuel[rows]
        self.accels = self.accels[rows]


def chase_together(
    law: type[Hunter], evasion: type[Runner], terms: Terms, starts: Sequence[Start]
) -> Chases:
    count, last_tick = len(starts), ticks(terms.limit_play_s)
    matchup = Matchup(N, terms.thrust * tuning.DEFENDER_ACCEL)
    hunter, runner = law(matchup, count), evasion(N, [start.seed for start in starts])
    runner.prepare(matchup)
    relative = np.array([(*start.position, 0.0, *start.velocity, 0.0) for start in starts])
    attackers = _Fleet(relative, matchup.accel, terms.fuel)
    defenders = _Fleet(np.zeros((count, 6)), tuning.DEFENDER_ACCEL, terms.defender_fuel)
    chases = Chases(*np.zeros((2, count), dtype=np.intp), *np.zeros((2, count)))
    runs, live = np.arange(count), np.ones(count, dtype=bool)

    for tick in range(last_tick):
        threat = Threat(matchup, relative, attackers.fuel, attackers.accels)
        dodge = runner.steer(tick, defenders.states, threat if runner.watches else None)
        strike = hunter.steer(tick, relative, attackers.fuel)
        defenders.fly(dodge[:, 0], dodge[:, 1])
        attackers.fly(strike[:, 0] / matchup.accel, strike[:, 1] / matchup.accel)
        before, relative = relative, attackers.states - defenders.states

        caught, dry = _touched(before, relative, live), attackers.fuel == 0
        over = np.flatnonzero(live if tick + 1 == last_tick else live & (caught | dry))
        if not over.size:
            continue
        escape = np.where(dry[over], Ending.RUN_DRY, Ending.TIME_UP)
        chases.ending[runs[over]] = np.where(caught[over], Ending.CAPTURE, escape)
        chases.ticks[runs[over]] = tick + 1
        chases.attacker_delta_v[runs[over]] = terms.fuel - attackers.fuel[over]
        chases.defender_delta_v[runs[over]] = terms.defender_fuel - defenders.fuel[over]
        live[over] = False
        if not live.any():
            break
        if live.mean() < _TIDY_SHARE:
            for part in (hunter, runner, attackers, defenders):
                part.keep(live)
            runs, relative, live = runs[live], attackers.states - defenders.states, live[live]
    return chases


def _touched(before: Floats, after: Floats, live: Flags) -> Flags:
    """The game's swept test, for the live pairs that are near enough to need it."""
    x, y = before[:, 0], before[:, 1]
    dx, dy = after[:, 0] - x, after[:, 1] - y
    reach = tuning.HIT_RADIUS + np.abs(dx) + np.abs(dy)
    touched: Flags = live & (x * x + y * y <= reach * reach)
    near = np.flatnonzero(touched)
    paths = zip(*(part[near].tolist() for part in (x, y, dx, dy)), strict=True)
    touched[near] = [closest(*path)[1] <= tuning.HIT_RADIUS for path in paths]
    return touched
