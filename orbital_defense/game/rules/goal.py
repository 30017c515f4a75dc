"""The goal rule. A level's `[goal]` table names one of `goals/`, which then decides the match."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

from msgspec.structs import fields, replace

from orbital_defense.game import tuning
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.content import found_in
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.goals.goal import Goal, GoalKeys, GoalState, speed_bonus
from orbital_defense.game.level import Level, Pool
from orbital_defense.game.rule import Rule
from orbital_defense.game.tally import BONUSES

GOALS = found_in("goals", Goal)

# For bronze, silver and gold: the times par that a race takes, and the share of the rest it earns.
_RACE_MEDALS = ((3.0, 0.3), (1.5, 0.7), (1.0, 1.0))
_WATCH_MEDALS = (0.3, 0.55, 0.8)  # shares of the most that the rings can pay
_MOST_POINTS = 1_000_000_000


class GoalTable(GoalKeys, frozen=True):
    pools: ClassVar = {"kind": Pool("goal", GOALS)}


def goal_of(level: Level) -> str | None:
    """The kind of a level's goal. One with no `[goal]` has the kind that its other keys imply."""
    if given := GoalTable.of(level):
        return given.kind
    if level.steps or any(getattr(level, key) for key in ("run", "versus", "escape")):
        return None
    for kind in ("boss", "protect", "survive"):
        if all(getattr(level, key) for key in GOALS[kind].needs):
            return kind
    return None


class GoalRule(Rule):
    """The goal's rule comes last, so that it has the last word on how a match stands."""

    id, table_type, state_type, order = "goal", GoalTable, GoalState, 1000
    bars = ("run", "versus", "steps")
    state: GoalState

    def __init__(self, fight: Fight, earlier: Mapping[str, Rule]) -> None:
        super().__init__(fight, earlier)
        given = GoalTable.of(fight.setup.level)
        assert given
        self._goal = GOALS[given.kind](fight, given)
        self.state = self._goal.state
        if self._goal.state.par_ticks:
            fight.change(replace(fight.conditions, race=True))
            fight.unpaid = frozenset(BONUSES) - set(self._goal.paid)

    @classmethod
    def faults(cls, level: Level) -> Iterator[str]:
        if not (given := GoalTable.of(level)):
            return
        goal, kind = GOALS[given.kind], f'goal.kind = "{given.kind}"'
        for field in fields(given):
            own = field.name in ("kind", "title", *goal.keys)
            if not own and getattr(given, field.name) != field.default:
                yield f"goal.{field.name}: has no place beside {kind}. Leave it out"
        missing = [key for key in goal.needs if not getattr(level, key)]
        for key in missing:
            yield f"{key}: is missing, and {kind} needs it. {goal.needs[key]}"
        if getattr(level, "boss", None) and "boss" not in goal.needs:
            yield 'goal.kind: a level with a [boss] ends when that falls. Write kind = "boss"'
        elif not missing:
            yield from goal.faults(level, given)

    @classmethod
    def completed(cls, level: Level) -> Level:
        """A level with a goal always has medals."""
        given = GoalTable.of(level)
        if level.medals or not given:
            return level
        goal = GOALS[given.kind]
        if par := ticks(given.par_s or goal.par_play_s(level, given, "normal")):
            rest = goal.worth(level, given) + tuning.HULL_BONUS * level.defender.hull
            least = [speed_bonus(par, pace * par) + share * rest for pace, share in _RACE_MEDALS]
        else:
            most = len(level.rings_m) * (level.chain.longest if level.chain else 1)
            least = [share * most * ticks(level.duration_s or 0) for share in _WATCH_MEDALS]
        return replace(level, medals=tuple(min(int(x // 100) * 100, _MOST_POINTS) for x in least))

    def act(self, commands: Mapping[int, Command]) -> None:
        self._goal.act()

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        goal = self._goal
        goal.review()
        if outcome in (None, Outcome.WON):
            outcome = goal.judge(outcome)
        state, race = goal.state, self.fight.conditions.race
        if race and not outcome and self.state.done < state.done == state.needed - 1:
            self.fight.announce(Happening.ONE_MORE)
        self.state = state
        return outcome

    def end(self, outcome: Outcome) -> None:
        if outcome is Outcome.WON and (par_ticks := self._goal.state.par_ticks):
            self.fight.announce(Happening.GOAL_MET, speed_bonus(par_ticks, self.fight.tick))
            self._goal.reward()
