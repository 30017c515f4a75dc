"""A ward: a craft that only coasts, and is lost when attackers or rocks have used up its hull."""

from collections.abc import Iterator, Mapping
from typing import Annotated

from msgspec import Meta

from orbital_defense.game.bodies import HOSTILE, Body, Kind
from orbital_defense.game.bounds import Count, Positive
from orbital_defense.game.collisions import glance
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Hull, Level, RelativeOrbit, RuleTable
from orbital_defense.game.placement import orbit_state
from orbital_defense.game.rule import Rule
from orbital_defense.game.swarms import Stings
from orbital_defense.game.view import RuleState

WARD_BONUS = 2500  # for each point of its hull that is left at a win


class WardTable(RuleTable, frozen=True):
    rule = "ward"
    name: Annotated[str, Meta(min_length=1, max_length=40)] = "Ward"
    hull: Hull = 3
    easy_hull: Hull | None = None
    radius_m: Annotated[float, Meta(ge=18, le=300)] = 30.0
    orbit: RelativeOrbit | None = None  # with none, it stays in the slot


class WardState(RuleState, frozen=True):
    rule = "ward"
    id: Count  # of its body, which holds what is left of its hull
    full_hull: Positive


class WardRule(Rule):
    """The ward's rule comes first, so the ward's id and row are those after the defenders'."""

    id, table_type, state_type, order, since_format = "ward", WardTable, WardState, 0, 2

    def __init__(self, fight: Fight, earlier: Mapping[str, Rule]) -> None:
        super().__init__(fight, earlier)
        given = WardTable.of(fight.setup.level)
        assert given
        hull = (fight.setup.difficulty == "easy" and given.easy_hull) or given.hull
        state = orbit_state(given.orbit, fight.conditions.n, 0) if given.orbit else fight.slot
        (self._row,) = fight.sky.add([(Body(-1, Kind.WARD, given.radius_m, hull=hull), state)])
        self.state, self._stings = WardState(fight.body(self._row).id, hull), Stings()

    @classmethod
    def faults(cls, level: Level) -> Iterator[str]:
        if WardTable.of(level):
            return
        if level.mode == "escort":
            yield 'ward: is missing, and mode = "escort" needs it'
        for number, attacker in enumerate(level.attackers, 1):
            if attacker.hunts == "ward":
                yield f'attackers[{number}].hunts: there is no "ward". Add a [ward] table'

    def touch(self, fighter: int, other: int) -> None:
        fight = self.fight
        ward, body = fight.body(self._row), fight.body(other)
        if fighter == self._row and body.kind in HOSTILE and fight.tick >= body.armed_tick:
            if body.swarm and not self._stings.add(fight.tick):
                glance(fight, fight.concerned(other), other, Happening.STING)
                return
            fight.sky.replace(self._row, ward._replace(hull=max(0, ward.hull - 1)))
            # The body earns no dodge, and its pieces get time to clear.
            glance(fight, fight.concerned(other), other, Happening.WARD_HIT)

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        if self.fight.body(self._row).hull:
            return outcome
        self.fight.tell(Happening.WARD_LOST, self._row)
        return Outcome.DESTROYED

    def end(self, outcome: Outcome) -> None:
        if outcome is Outcome.WON and (hull := self.fight.body(self._row).hull):
            self.fight.tell(Happening.WARD_SAFE, self._row, hull * WARD_BONUS)
