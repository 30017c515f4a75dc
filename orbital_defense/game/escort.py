"""Escort: a ward that coasts, and is lost when attackers or rocks have used up its hull."""

from orbital_defense.game import tuning
from orbital_defense.game.bodies import HOSTILE, Body, Kind
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.mode_rules import ModeRules
from orbital_defense.game.placement import orbit_state

_ROW = 1  # it is the first to arrive, and never leaves


class EscortRules(ModeRules):
    def __init__(self, fight: Fight) -> None:
        super().__init__(fight)
        given, conditions = fight.setup.level.ward, fight.conditions
        assert given
        state = orbit_state(given.orbit, conditions.n, 0) if given.orbit else fight.slot
        fight.sky.add([(Body(-1, Kind.WARD, given.radius_m, hull=conditions.ward_hull), state)])

    def touch(self, fighter: int, other: int) -> None:
        fight = self.fight
        ward, body = fight.body(_ROW), fight.body(other)
        if fighter == _ROW and body.kind in HOSTILE and fight.tick >= body.armed_tick:
            fight.sky.replace(_ROW, ward._replace(hull=max(0, ward.hull - 1)))
            fight.struck.add(other)  # it earns no dodge, and its pieces get time to clear
            fight.destroy(other, Happening.WARD_HIT)

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        hull = self.fight.body(_ROW).hull
        if not hull:
            self.fight.tell(Happening.WARD_LOST, _ROW)
            return Outcome.DESTROYED
        if outcome is Outcome.WON:
            self.fight.tell(Happening.WARD_SAFE, _ROW, hull * tuning.WARD_BONUS)
        return outcome
