"""The goal of beating so many attackers, in any way. One that strikes home is not beaten."""

import math
from collections.abc import Iterator
from typing import ClassVar

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.events import Happening
from orbital_defense.game.goals.goal import PLENTY, Goal, GoalKeys
from orbital_defense.game.level import LONGEST_PLAY_S, Attacker, Level
from orbital_defense.game.schedule import craft_for_one, craft_in
from orbital_defense.game.tally import BONUSES

TOO_FEW = "too_few"

_RANKS = list(tuning.DIFFICULTIES)
_LAST_FIGHT_PLAY_S = 6.0  # par allows this long after the last attacker that is needed comes
_WAVE_PLAY_S = 8.0  # and this long for each attacker, in a level of waves


class DestroyGoal(Goal):
    id, keys = "destroy", ("count", "par_s")
    paid: ClassVar[tuple[Happening, ...]] = (Happening.KILL, Happening.LURE, Happening.RUN_DRY)
    share: ClassVar[float] = 2 / 3  # of the attackers, that it needs if the level gives no count
    of_endless: ClassVar[int] = 10  # or this many, if they never stop
    par_share: ClassVar[float] = 0.85  # of the attackers, that a pilot at par beats in this way

    @classmethod
    def faults(cls, level: Level, given: GoalKeys) -> Iterator[str]:
        fewest = attackers_between(level, _RANKS[0], 0)
        if not fewest:
            yield (
                f'attackers: none comes on easy, and goal.kind = "{cls.id}" needs some. '
                "Add an [[attackers]] entry that starts before the level ends"
            )
        elif given.count and given.count > fewest:
            yield (
                f"goal.count: is {given.count}, but the level sends only {fewest} on easy. "
                f"Write at most {fewest}, or add [[attackers]]"
            )

    @classmethod
    def needed(cls, level: Level, given: GoalKeys, difficulty: str) -> int:
        total = attackers_between(level, difficulty, 0)
        return given.count or (
            cls.of_endless if total == math.inf else max(1, round(cls.share * total))
        )

    @classmethod
    def par_play_s(cls, level: Level, given: GoalKeys, difficulty: str) -> float:
        wanted = cls.needed(level, given, difficulty) / cls.par_share
        if level.waves:
            return _WAVE_PLAY_S * wanted
        wanted = min(wanted, attackers_between(level, difficulty, 0))
        early, late = 0, ticks(LONGEST_PLAY_S)
        while late - early > 1:
            middle = (early + late) // 2
            enough = attackers_between(level, difficulty, 0, middle) >= wanted
            early, late = (early, middle) if enough else (middle, late)
        return early / TICKS_PER_PLAY_S + _LAST_FIGHT_PLAY_S

    @classmethod
    def worth(cls, level: Level, given: GoalKeys) -> float:
        each = BONUSES[cls.paid[0]] * (0.5 if level.chain else 0.8)
        return each * cls.needed(level, given, "normal")

    def review(self) -> None:
        fight, setup, needed = self.fight, self.fight.setup, self.state.needed
        if fight.tick > 1 and not fight.events:
            return
        done, each = sum(fight.tally.counts[what] for what in self.paid), craft_for_one(setup)
        to_come = attackers_between(setup.level, setup.difficulty, fight.tick)
        spare = (done + len(fight.sky.roster.attackers)) // each + to_come - needed
        self.note(done=min(done // each, needed), spare=int(min(max(spare, 0), PLENTY)))
        if spare < 0:
            self.note(failure=TOO_FEW)


def attackers_between(level: Level, difficulty: str, first: int, end: float = math.inf) -> float:
    """How many attackers come from the tick `first` until the tick `end`, or the level's end."""
    if level.waves and (level.waves.attackers or level.waves.more_attackers):
        return math.inf
    end = min(end, ticks(level.duration_s)) if level.duration_s else end
    rank = _RANKS.index(difficulty)
    return sum(
        craft_in(entry) * max(0, _turns_before(entry, end) - _turns_before(entry, first))
        for entry in level.attackers
        if _RANKS.index(entry.from_difficulty) <= rank
    )


def _turns_before(entry: Attacker, end: float) -> float:
    if entry.until_s is not None:
        end = min(end, ticks(entry.until_s) + 1)
    if not entry.every_s:
        return int(ticks(entry.at_s) < end)
    if end == math.inf:
        return end
    turns = max(0, int((end / TICKS_PER_PLAY_S - entry.at_s) / entry.every_s) - 1)
    while ticks(entry.at_s + turns * entry.every_s) < end:  # rounded as the schedule rounds
        turns += 1
    return turns
