"""The course of a run: a wave, a pause with offers, a pick, and the next wave.

A wave is cleared when its last attacker is gone. After a boss the offers are orbits, after the
last wave they are to go home or go on, and otherwise they are upgrades. Each wave and each set of
offers has a random stream of its own, so a view with offers is all that a saved run needs.
"""

import heapq
from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, NO_PREY, ORDNANCE, Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Attacker
from orbital_defense.game.mode_rules import ModeRules
from orbital_defense.game.progress import RunState
from orbital_defense.game.restartable import Restartable
from orbital_defense.game.run import build, orbits, waves
from orbital_defense.game.run.bosses import BOSSES, Boss, boss_of
from orbital_defense.game.run.upgrades.ordnance import set_off
from orbital_defense.game.run.upgrades.upgrade import repair
from orbital_defense.game.schedule import Arrival, airframe, arrival, arrivals
from orbital_defense.game.view import View
from orbital_defense.orbit.earth import mean_motion

HOME, ENDLESS = "home", "endless"

_CALM_TICKS = ticks(1.0)  # between a wave's last attacker and its offers
_BOSS_REPAIR, _REFIT_REPAIR = 1, 1
_WAVE_BONUS, _BOSS_BONUS, _VICTORY_BONUS = 1000, 10_000, 25_000


class RunRules(ModeRules):
    def __init__(self, fight: Fight) -> None:
        super().__init__(fight)
        assert fight.setup.level.run
        self._given = given = fight.setup.level.run
        fight.run, fight.tally.waves = RunState(given.first_wave, given.waves), 0
        self._build = build.Build(fight, ())
        self._boss: Boss | None = None
        self._busy_tick = 0
        for name in given.start:
            self._fit(name)
        self._begin(given.first_wave)

    @property
    def _run(self) -> RunState:
        assert self.fight.run
        return self.fight.run

    def take_up(self, view: View) -> None:
        assert view.run
        self.fight.take_up(view, view.run.last_id)
        self._build, self._boss = build.Build(self.fight, view.run.build), None

    def aim(self) -> None:
        fight = self.fight
        self._build.aim()
        fight.sealed = self._boss.sealed() if self._boss else frozenset()
        if fight.sealed:
            fight.shielded |= fight.sealed

    def spares(self, row: int) -> bool:
        return self._build.spares(row)

    def touch(self, fighter: int, other: int) -> None:
        if self.fight.body(other).kind in ORDNANCE:
            set_off(self.fight, fighter, other)

    def act(self, command: Command) -> None:
        self._build.act(command)

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        """A run that has been won stays won, however its endless part ends."""
        return Outcome.WON if pick == HOME or (outcome and self._run.won) else outcome

    def go_on(self, pick: str | None) -> None:
        fight = self.fight
        if pick:
            self._take(pick)
            return
        self._drop_lost_prey()
        if self._boss:
            self._follow(self._boss)
        if self._boss or fight.sky.roster.attackers or fight.arrivals.inbound:
            self._busy_tick = fight.tick
        elif fight.tick >= max(self._busy_tick, self._run.until_tick) + _CALM_TICKS:
            self._clear()

    def mean_motion_after(self, pick: str) -> float:
        orbit = orbits.ORBITS.get(pick)
        return mean_motion(orbit.altitude_km * 1000) if orbit else self.fight.conditions.n

    def airframes(self, pick: str | None) -> set[tuple[str, float]]:
        """Until the next change of orbit. A boss keeps its own laws, whichever the rest fly."""
        setup, wave = self.fight.setup, self._run.wave + (pick is not None)
        found = set()
        for law in waves.laws(setup.difficulty, wave):
            flown, entry = setup.attacker or law, waves.attacker(setup, wave, law)
            found.add((flown, airframe(flown, setup.difficulty, entry)[0]))
            found.add((law, airframe(law, setup.difficulty, Attacker())[0]))
        return found

    def _begin(self, wave: int) -> None:
        fight, setup, n = self.fight, self.fight.setup, self.fight.conditions.n
        start, chance = fight.tick, Random(f"{setup.seed} wave {wave}")
        orbit = orbits.ORBITS.get(self._run.orbit, orbits.USUAL)
        boss_id = boss_of(wave)
        plan = [] if boss_id else waves.plan(setup, wave, orbit, chance)
        planned = [arrival(entry, start + tick, setup, n, chance) for tick, entry in plan]
        own = partial(arrivals, setup, n, start, f" wave {wave}")
        fight.arrivals.follow(Restartable(partial(_merged, own, orbit.ration, planned)))
        fight.tell(Happening.WAVE, DEFENDER_ID)
        if boss_id is None:
            theme = waves.theme_of(setup.seed, wave)
            until = start + max((tick for tick, x in plan if isinstance(x, Attacker)), default=0)
        else:
            theme, until = boss_id, 0
            self._boss = BOSSES[theme](fight, wave, chance)
            fight.tell(Happening.BOSS, DEFENDER_ID)
        boss, self._busy_tick = self._boss.state if self._boss else None, start
        fight.run = replace(
            self._run, wave=wave, theme=theme, began_tick=start, until_tick=until, boss=boss
        )

    def _follow(self, boss: Boss) -> None:
        boss.go_on()
        if boss.state is not self._run.boss:
            self.fight.run = replace(self._run, boss=boss.state)
        if not boss.state.health:
            self._boss = None
            self.fight.tell(Happening.BOSS_DOWN, DEFENDER_ID, _BOSS_BONUS)
            repair(self.fight, _BOSS_REPAIR)
            self._destroy_escorts()

    def _destroy_escorts(self) -> None:
        fight = self.fight
        for row in fight.sky.roster.attackers:
            fight.tell(Happening.KILL, row)
        fight.sky.remove(set(fight.sky.roster.attackers))
        fight.shielded = frozenset()
        fight.arrivals.follow(iter(()))

    def _drop_lost_prey(self) -> None:
        sky = self.fight.sky
        for row in sky.roster.attackers:
            body = sky.roster.bodies[row]
            if body.prey != NO_PREY and body.prey not in sky.roster.row:
                sky.replace(row, body._replace(prey=DEFENDER_ID))

    def _clear(self) -> None:
        fight, run = self.fight, self._run
        hits = fight.tally.counts[Happening.HIT] - sum(run.hits)
        fight.run = replace(run, hits=(*run.hits, hits), boss=None)
        fight.tally.waves = self._run.cleared
        fight.tell(Happening.CLEARED, DEFENDER_ID, _WAVE_BONUS * (1 if hits else 2))
        if run.wave >= run.last_wave and not run.won:
            fight.run = replace(self._run, won=True)
            fight.tell(Happening.VICTORY, DEFENDER_ID, _VICTORY_BONUS)
            self._offer((HOME, ENDLESS))
        else:
            self._offer(self._rewards())

    def _rewards(self) -> tuple[str, ...]:
        run = self._run
        chance = Random(f"{self.fight.setup.seed} offers {run.wave}")
        if run.wave % waves.BOSS_EVERY:
            later = [name for name, x in build.UPGRADES.items() if run.wave < x.first_wave]
            return build.offers(run.build, (*self._given.banned, *later), chance)
        return orbits.offers(run.orbit, chance)

    def _offer(self, offers: tuple[str, ...]) -> None:
        fight = self.fight
        fight.offers, fight.run = offers, replace(self._run, last_id=fight.sky.last_id)

    def _take(self, pick: str) -> None:
        fight = self.fight
        fight.tell(Happening.PICK, DEFENDER_ID)
        if pick == ENDLESS:
            self._offer(self._rewards())
            return
        if pick in orbits.ORBITS:
            self._transfer(pick)
        elif pick in build.UPGRADES:
            self._fit(pick)
        else:
            repair(fight, _REFIT_REPAIR)
        # Far rocks are forgotten, or ten minutes of them would pile up. Near ones stay, and the
        # player, who has been reading a menu, gets time to find them again.
        far = set(fight.sky.roster.rows_of(Kind.DEBRIS))
        fight.sky.remove(far - set(fight.hostile_within(DEFENDER_ID, tuning.ENTRY_RANGE)))
        fight.safe_until_tick = fight.tick + ticks(tuning.GRACE_PLAY_S)
        self._begin(self._run.wave + 1)

    def _fit(self, name: str) -> None:
        fight = self.fight
        if name not in self._run.build:
            fight.run = replace(self._run, build=(*self._run.build, name))
            build.UPGRADES[name](fight).fit()
            self._build = build.Build(fight, self._run.build)

    def _transfer(self, name: str) -> None:
        """The defender keeps its place beside the slot, and all else stays in the old orbit."""
        fight, orbit = self.fight, orbits.ORBITS[name]
        fight.sky.remove(set(range(1, len(fight.sky.states))))
        fight.change(orbits.arrived(fight.conditions, orbit.altitude_km, fight.tick))
        fight.run = replace(self._run, orbit=name)
        fight.fill(DEFENDER_ID, fight.body(DEFENDER_ID).tank)
        fight.laser.charge(1.0)
        fight.tell(Happening.TRANSFER, DEFENDER_ID)
        repair(fight, orbit.repair)


def _merged(
    own: Callable[[], Iterator[Arrival]], share: float, planned: list[Arrival]
) -> Iterator[Arrival]:
    """The level's own arrivals, with this share of their rations, and the wave's."""
    rationed = (Arrival(body._replace(ration=body.ration * share), state) for body, state in own())
    return heapq.merge(rationed, planned, key=lambda one: one.body.born_tick)
