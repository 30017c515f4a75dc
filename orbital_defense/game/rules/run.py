"""The course of a run: a wave, a pause with offers, a pick, and the next wave.

A wave is cleared when its last attacker is gone. After a boss the offers are orbits, after the
last wave they are to go home or go on, and otherwise they are upgrades. Each wave and each set of
offers has a random stream of its own, so a view with offers is all that a saved run needs.
"""

import heapq
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from random import Random
from typing import Annotated, ClassVar

import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bodies import ORDNANCE, Kind
from orbital_defense.game.bosses.boss import Strength
from orbital_defense.game.bounds import Count, Id, Positive
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.defender import Defender
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Attacker, Level, Names, Pool, RuleTable
from orbital_defense.game.planets import EARTH
from orbital_defense.game.rule import Rule
from orbital_defense.game.rules.boss import BOSSES, BossRule
from orbital_defense.game.run import build, waves
from orbital_defense.game.run.waves import BOSS_EVERY, ORBITS, THEMES
from orbital_defense.game.schedule import (
    Airframe,
    Arrival,
    Restartable,
    airframes_of,
    arrival,
    arrivals,
    hardened,
)
from orbital_defense.game.upgrades.ordnance import set_off
from orbital_defense.game.view import RuleState, View
from orbital_defense.orbit.earth import mean_motion

HOME, ENDLESS = "home", "endless"

_FIRST_BOSSES = ("warden", "pack", "carrier")
_CALM_TICKS = ticks(1.0)  # between a wave's last attacker and its offers
_REFIT_REPAIR = 1
_WAVE_BONUS, _VICTORY_BONUS = 1000, 25_000


class RunTable(RuleTable, frozen=True):
    """A run has waves with a pick after each, and a boss at every fifth. Each wave restarts the
    level's own entries, so their times count from its start."""

    rule = "run"
    waves: Annotated[int, Meta(ge=1, le=1000)] = 15  # to a win
    first_wave: Annotated[int, Meta(ge=1, le=1000)] = 1
    start: Names = ()  # upgrades held from the first tick
    banned: Names = ()  # upgrades never offered
    pressure: Annotated[float, Meta(ge=0, le=10)] = 1.0  # times the size of each wave
    # The pools. Released levels rest on these defaults, down to their order, so they never change.
    upgrades: Names = (
        *("mirror", "lens", "drill", "overcharge", "flash", "cookoff"),
        *("mines", "seeder", "slug", "decoy", "trap", "fuse"),
        *("twin", "ram", "pulse", "matador", "jammer", "torch"),
        *("scoop", "siphon", "salvage", "patch", "aegis", "tank"),
    )
    bosses: Names = _FIRST_BOSSES  # they come in turn
    orbits: Names = ("low", "belt", "high", "far")
    themes: Names = (
        *("patrol", "hounds", "stalkers", "lancers", "storm"),
        *("wraiths", "pincer", "wardens", "prodigies"),
    )

    since = dict.fromkeys(("upgrades", "bosses", "orbits", "themes"), 3)
    pools: ClassVar = {
        **dict.fromkeys(("start", "banned", "upgrades"), Pool("upgrade", build.UPGRADES)),
        "bosses": Pool("boss", BOSSES),
        "orbits": Pool("orbit", ORBITS),
        "themes": Pool("theme", THEMES),
    }


class RunState(RuleState, frozen=True):
    rule = "run"
    wave: Positive  # the one being fought, or just cleared
    last_wave: Positive  # clearing this one wins
    theme: Id = ""  # the wave's, or its boss's id
    began_tick: Count = 0
    until_tick: Count = 0  # when the wave's last attacker arrives; 0 for a boss
    orbit: Id = ""  # empty for the level's own
    hits: Annotated[tuple[Count, ...], Meta(max_length=20_000)] = ()  # in each cleared wave
    won: bool = False
    last_id: Count = 0  # of any body, at the last offer
    bosses: Annotated[tuple[Id, ...], Meta(min_length=1, max_length=99)] = _FIRST_BOSSES

    @property
    def cleared(self) -> int:
        return len(self.hits)

    def boss_of(self, wave: int) -> str | None:
        met, rest = divmod(wave, BOSS_EVERY)
        return None if rest else self.bosses[(met - 1) % len(self.bosses)]


class RunRule(Rule):
    id, table_type, state_type, order, since_format = "run", RunTable, RunState, 20, 2
    brings, makes_offers = (BossRule.id,), True
    needs = ("shields", "burst", "chain")
    bars = ("duration_s", "slot", "waves", "steps", "attackers", "boss")
    state: RunState

    def __init__(self, fight: Fight, earlier: Mapping[str, Rule]) -> None:
        super().__init__(fight, earlier)
        given, boss = RunTable.of(fight.setup.level), earlier[BossRule.id]
        assert given and isinstance(boss, BossRule)
        self._given, self._boss = given, boss
        self._pressure = given.pressure * tuning.DIFFICULTIES[fight.setup.difficulty].pressure
        self.state = RunState(given.first_wave, given.waves, bosses=given.bosses)
        fight.tally.waves = 0
        self._fit(*given.start)
        self._begin(given.first_wave)

    @classmethod
    def faults(cls, level: Level) -> Iterator[str]:
        if given := RunTable.of(level):
            if level.mode != "survival":
                yield f'mode: expected "survival" beside a [run] table, found "{level.mode}"'
            if level.body != EARTH:
                yield f'body: expected "{EARTH}" beside a [run] table, whose orbits are round it'
            for key in ("upgrades", "bosses", "orbits", "themes"):
                pool = getattr(given, key)
                if key != "bosses" and len(set(pool)) < len(pool):
                    yield f"run.{key}: names {max(pool, key=pool.count)!r} more than once"
                if key in ("bosses", "themes") and not pool:
                    yield f"run.{key}: expected at least one name"

    def take_up(self, view: View) -> None:
        super().take_up(view)
        self.fight.sky.last_id = max(self.fight.sky.last_id, self.state.last_id)
        self._fit()

    def aim(self) -> None:
        for defender in self.fight.flying:
            self._builds[defender.seat].aim()

    def spares(self, defender: Defender, row: int) -> bool:
        return self._builds[defender.seat].spares(row)

    def touch(self, fighter: int, other: int) -> None:
        fight = self.fight
        if fight.body(other).kind in ORDNANCE and fight.body(fighter).kind is Kind.ATTACKER:
            set_off(fight, fighter, other)

    def act(self, commands: Mapping[int, Command]) -> None:
        for defender in self.fight.flying:
            self._builds[defender.seat].act(commands.get(defender.seat, COAST))

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        """A run that has been won stays won, however its endless part ends."""
        return Outcome.WON if pick == HOME or (outcome and self.state.won) else outcome

    def go_on(self, pick: str | None) -> None:
        fight = self.fight
        if pick:
            self._take(pick)
        elif self._boss.present or fight.sky.roster.attackers or fight.arrivals.inbound:
            self._busy_tick = fight.tick
        elif fight.tick >= max(self._busy_tick, self.state.until_tick) + _CALM_TICKS:
            self._clear()

    def mean_motion_after(self, pick: str) -> float | None:
        return mean_motion(ORBITS[pick].altitude_km * 1000) if pick in ORBITS else None

    def airframes(self, pick: str | None) -> set[Airframe]:
        """The attackers that may come before the next change of orbit. Each is also listed with no
        burst, since an upgrade can take that away."""
        setup, wave = self.fight.setup, self.state.wave + (pick is not None)
        found = {x for name in self._given.bosses for x in BOSSES[name].airframes(setup)}
        for law in waves.laws(self._given.themes, setup.difficulty, wave):
            found.update(airframes_of(hardened(setup, law, waves.act_of(wave).thrust), setup))
        return found | {frame._replace(burst=0.0) for frame in found}

    def _begin(self, wave: int) -> None:
        fight, given = self.fight, self._given
        setup, n, start = fight.setup, fight.conditions.n, fight.tick
        chance, boss = Random(f"{setup.seed} wave {wave}"), self.state.boss_of(wave)
        orbit = ORBITS.get(self.state.orbit, waves.USUAL)
        theme = boss or waves.theme_of(given.themes, setup.seed, wave)
        plan = [] if boss else waves.plan(setup, wave, THEMES[theme], orbit, self._pressure, chance)
        planned = [arrival(entry, start + tick, setup, n, chance) for tick, entry in plan]
        own = partial(arrivals, setup, n, start, f" wave {wave}")
        fight.arrivals.follow(Restartable(partial(_merged, own, orbit.ration, planned)))
        fight.announce(Happening.WAVE)
        if boss:
            lap = (wave - 1) // (BOSS_EVERY * len(given.bosses))
            self._boss.summon(
                boss, Strength(self._pressure, lap, waves.act_of(wave).thrust), chance
            )
        last = max((tick for tick, entry in plan if isinstance(entry, Attacker)), default=0)
        self._busy_tick, until = start, 0 if boss else start + last
        self.state = replace(self.state, wave=wave, theme=theme, began_tick=start, until_tick=until)

    def _clear(self) -> None:
        fight, run = self.fight, self.state
        hits = fight.tally.counts[Happening.HIT] - sum(run.hits)
        self.state, self._boss.state = replace(run, hits=(*run.hits, hits)), None
        fight.tally.waves = self.state.cleared
        fight.announce(Happening.CLEARED, _WAVE_BONUS * (1 if hits else 2))
        if run.wave >= run.last_wave and not run.won:
            self.state = replace(self.state, won=True)
            fight.announce(Happening.VICTORY, _VICTORY_BONUS)
            self._offer((HOME, ENDLESS))
        else:
            self._offer(self._rewards())

    def _rewards(self) -> tuple[str, ...]:
        """A cleared wave's offers: orbits after a boss, if any are left, and otherwise upgrades."""
        run, given = self.state, self._given
        chance = Random(f"{self.fight.setup.seed} offers {run.wave}")
        if run.boss_of(run.wave) and set(given.orbits) - {run.orbit}:
            return waves.orbits_offered(given.orbits, run.orbit, chance)
        later = [name for name in given.upgrades if run.wave < build.UPGRADES[name].first_wave]
        held = self.fight.flying[0].build
        return build.offers(given.upgrades, held, (*given.banned, *later), chance)

    def _offer(self, offers: tuple[str, ...]) -> None:
        self.fight.offers, self.state = offers, replace(self.state, last_id=self.fight.sky.last_id)

    def _take(self, pick: str) -> None:
        """A pick serves every defender that is flying."""
        fight = self.fight
        fight.announce(Happening.PICK)
        if pick == ENDLESS:
            self._offer(self._rewards())
            return
        if pick in ORBITS:
            self._transfer(pick)
        elif pick in build.UPGRADES:
            self._fit(pick)
        else:
            for defender in fight.flying:
                fight.repair(defender, _REFIT_REPAIR)
        # Far rocks are forgotten, or ten minutes of them would pile up. Near ones stay, and the
        # player, who has been reading a menu, gets time to find them again.
        far = set(fight.sky.roster.rows_of(Kind.DEBRIS))
        for defender in fight.flying:
            far -= set(fight.hostile_within(defender.seat, tuning.ENTRY_RANGE))
            defender.safe_until_tick = fight.tick + ticks(tuning.GRACE_PLAY_S)
        fight.sky.remove(far)
        self._begin(self.state.wave + 1)

    def _fit(self, *names: str) -> None:
        fight = self.fight
        for defender in fight.flying:
            for name in names:
                if name not in defender.build:
                    defender.build += (name,)
                    build.UPGRADES[name](fight, defender).fit()
        self._builds = [build.Build(fight, x, self._given.upgrades) for x in fight.defenders]

    def _transfer(self, name: str) -> None:
        """The defenders keep their states, and a ward its path. All else stays in the old orbit."""
        fight, orbit, sky = self.fight, ORBITS[name], self.fight.sky
        sky.remove(set(range(len(sky.states))) - {*sky.roster.rows_of(Kind.DEFENDER, Kind.WARD)})
        arrived = waves.arrived(fight.conditions, orbit.altitude_km, fight.tick)
        for row in range(sky.roster.seats, len(sky.states)):
            sky.move(row, sky.states[row] * np.repeat((1.0, arrived.n / fight.conditions.n), 3))
        fight.change(arrived)
        self.state = replace(self.state, orbit=name)
        fight.announce(Happening.TRANSFER)
        for defender in fight.flying:
            fight.fill(defender.seat, fight.body(defender.seat).tank)
            defender.laser.charge(1.0)
            fight.repair(defender, orbit.repair)


def _merged(
    own: Callable[[], Iterator[Arrival]], share: float, planned: list[Arrival]
) -> Iterator[Arrival]:
    """The level's own arrivals, with this share of their rations, and the wave's."""
    rationed = (Arrival(body._replace(ration=body.ration * share), state) for body, state in own())
    return heapq.merge(rationed, planned, key=lambda one: one.body.born_tick)
