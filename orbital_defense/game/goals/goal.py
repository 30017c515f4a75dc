"""The seam for a goal: the keys of `[goal]`, what a view shows of it, and its hooks.

A goal is either a watch, which is won by lasting out the clock, or a race, which ends as soon as
it is done. Nothing that can be earned again and again pays in a race, and its bonus for speed only
falls, so a race cannot be farmed by putting off its end.
"""

from collections.abc import Iterator
from typing import Annotated, ClassVar, TypeAlias

from msgspec import Meta
from msgspec.structs import replace

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import Roster
from orbital_defense.game.bounds import Count, Id, Positive, Reach
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.forces import Force
from orbital_defense.game.goals.line import Mass, TowLine
from orbital_defense.game.level import (
    Drag,
    Level,
    Name,
    Offset,
    RelativeOrbit,
    RuleTable,
    Span,
    Speed,
    Table,
)

PAR_BONUS = 10_000  # for a race that is finished at par
PLENTY = 99
CLOCK = "clock"  # the failure of a race that ran out of time

_Loop: TypeAlias = Annotated[float, Meta(ge=50, le=4000)]


class Coaster(Table, frozen=True):
    """Gates or cargo, there from the start. With no `orbit` or `position`, the seed places them."""

    count: Annotated[int, Meta(ge=1, le=200)] = 1
    orbit: RelativeOrbit | None = None
    position: tuple[Offset, Offset] | None = None
    velocity: tuple[Speed, Speed] | None = None
    loop_m: tuple[_Loop, _Loop] | None = None  # the least and most a_e of a loop round the slot
    radius_m: Annotated[float, Meta(ge=10, le=300)] | None = None
    drag: Drag = 0.0


class Cargo(Coaster, frozen=True):
    mass: Mass = 1.0


class GoalKeys(RuleTable, frozen=True):
    rule = "goal"
    kind: Name
    title: Annotated[str, Meta(max_length=32)] = ""  # in place of the usual line
    count: Annotated[int, Meta(ge=1, le=10_000)] | None = None
    par_s: Span | None = None
    each_s: Span | None = None  # allowed for each gate or cargo
    gates: Annotated[tuple[Coaster, ...], Meta(max_length=200)] = ()
    cargo: Annotated[tuple[Cargo, ...], Meta(max_length=200)] = ()


class GoalState(Force, frozen=True):
    rule = "goal"
    kind: Id
    needed: Positive  # attackers, gates, cargoes, wounds or seconds
    done: Count = 0
    par_ticks: Count = 0  # 0 in a watch
    failure: Id = ""  # why it was failed, if it was
    title: Annotated[str, Meta(max_length=32)] = ""
    spare: Count = PLENTY  # how many more attackers can go to waste
    target: Count = 0  # the id of the next gate
    due_tick: Count = 0  # by which the next gate or cargo must be done
    ring: Reach = 0.0  # the radius of the ring that cargo is towed into
    line: TowLine | None = None

    def upsets(self) -> tuple[int, ...]:
        return (self.line.seat, self.line.cargo) if self.line else ()

    def push(self, accels: Floats, states: Floats, roster: Roster, tick: int, n: float) -> None:
        if self.line:
            self.line.pull(accels, states, roster, n)


def speed_bonus(par_ticks: int, tick: float) -> int:
    return round(2 * PAR_BONUS * par_ticks / (par_ticks + tick))


class Goal:
    id: ClassVar[str]
    keys: ClassVar[tuple[str, ...]] = ()  # those of `[goal]` that it reads, but for kind and title
    needs: ClassVar[dict[str, str]] = {}  # the keys that its level must have, and what to write
    paid: ClassVar[tuple[Happening, ...]] = ()  # the common bonuses that a race still pays

    def __init__(self, fight: Fight, given: GoalKeys) -> None:
        self.fight, self.given = fight, given
        level, difficulty = fight.setup.level, fight.setup.difficulty
        par_play_s = given.par_s or self.par_play_s(level, given, difficulty)
        needed = self.needed(level, given, difficulty)
        self.state = GoalState(self.id, needed, par_ticks=ticks(par_play_s), title=given.title)

    @classmethod
    def faults(cls, level: Level, given: GoalKeys) -> Iterator[str]:
        """Whatever would keep this goal from being met, in a level that has all that it `needs`."""
        return iter(())

    @classmethod
    def needed(cls, level: Level, given: GoalKeys, difficulty: str) -> int:
        return 1

    @classmethod
    def par_play_s(cls, level: Level, given: GoalKeys, difficulty: str) -> float:
        """A good time for the race, where the level gives none. A watch has 0."""
        return 0.0

    @classmethod
    def worth(cls, level: Level, given: GoalKeys) -> float:
        """What a good win of the race pays on normal, beside its speed and its hull."""
        return 0.0

    def act(self) -> None:
        """Answer the tick's events, before what was lost is cleared away."""

    def review(self) -> None:
        """Bring the state up to date, once the tick's losses are cleared away."""

    def judge(self, outcome: Outcome | None) -> Outcome | None:
        """How a match that is not lost stands. `outcome` is a win if the clock has run out."""
        if self.state.done >= self.state.needed:
            return Outcome.WON
        if outcome:
            self.note(failure=CLOCK)
        return Outcome.FAILED if self.state.failure else None

    def reward(self) -> None:
        """Pay what this goal adds to a win."""

    def note(self, **changes: object) -> None:
        if any(getattr(self.state, name) != value for name, value in changes.items()):
            self.state = replace(self.state, **changes)
