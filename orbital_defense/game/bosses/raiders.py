"""The Warden and the Pack: bosses that wait on stations, and strike by the attackers' own laws."""

from typing import ClassVar, NamedTuple

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body
from orbital_defense.game.bosses.boss import WAITING, Boss
from orbital_defense.game.clock import ticks
from orbital_defense.game.contact import approach
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Attacker

_TELL_TICKS = ticks(tuning.FAIR_PLAY_S)
_STATIONS = (  # round the defender, in m
    *((0.0, 800.0), (400.0, 660.0), (650.0, 250.0), (650.0, -250.0), (400.0, -660.0)),
    *((0.0, -800.0), (-400.0, -660.0), (-650.0, -250.0), (-650.0, 250.0), (-400.0, 660.0)),
)
# Between strikes. A strike ends at up to 7 m/s, and on an attacker's own thrust the craft would
# coast so far above or below the slot that the orbit's pull outdid its engine, and never return.
_STATION_ACCEL = 4 * tuning.DEFENDER_ACCEL


class Volley(NamedTuple):
    law: str
    craft: int = 1
    gap_play_s: float = 0.0  # between one craft's strike and the next's


class Raider(Boss):
    """A raider's craft wait on stations round their prey, sealed and harmless. Then they give a
    tell and strike, until each has hit, been hurt, overshot or had its time."""

    volleys: ClassVar[tuple[Volley, Volley, Volley]]  # by phase
    _REST_TICKS, _PATIENCE_TICKS, _STRIKE_TICKS = ticks(1.5), ticks(5.0), ticks(8.0)
    _CLEAR = 550.0  # m; it would sooner not start a strike from nearer
    _ASTRAY = 1200.0  # m; it starts none from farther, and one that goes this far is over
    _busy_tick = 0

    def enter(self, bare: Body, number: int) -> tuple[Body, Attacker]:
        up, along = station = _STATIONS[number * len(_STATIONS) // self.craft]
        return self._waiting(bare, station), Attacker(position=(1.2 * up, 1.5 * along))

    def manoeuvre(self, rows: list[int]) -> None:
        fight, beaten_off = self.fight, self.beaten_off()
        ranges = [approach(*fight.relative(row, fight.sky.roster.prey_of(row)))[0] for row in rows]
        for row, distance in zip(rows, ranges, strict=True):
            body = fight.body(row)
            if body.station and fight.tick >= body.armed_tick:
                fight.sky.replace(row, self.flying(body, body.law)._replace(station=None))
            elif not body.station and (
                body.id in beaten_off
                or distance > self._ASTRAY
                or fight.tick >= body.armed_tick + self._STRIKE_TICKS
            ):
                self._withdraw(row, rows)
            if body.armed_tick != WAITING:
                self._busy_tick = fight.tick
        rested_ticks = fight.tick - max(self._busy_tick, self.arrival_tick)
        clear = min(ranges) > self._CLEAR or rested_ticks >= self._PATIENCE_TICKS
        if rested_ticks >= self._REST_TICKS and clear and max(ranges) < self._ASTRAY:
            self._tell(rows)

    def _withdraw(self, row: int, rows: list[int]) -> None:
        """Send a craft to the free station that lies most nearly the way that it is going."""
        fight = self.fight
        x, y, vx, vy = fight.relative(row, fight.sky.roster.prey_of(row))
        up, along = x + 400 * vx, y + 400 * vy
        taken = {fight.body(other).station for other in rows}
        free = (station for station in _STATIONS if station not in taken)
        station = max(free, key=lambda place: place[0] * up + place[1] * along)
        fight.sky.replace(row, self._waiting(fight.body(row), station))

    def _waiting(self, body: Body, station: tuple[float, float]) -> Body:
        body = self.flying(body, self.volleys[self.state.phase - 1].law)
        return body._replace(max_accel=_STATION_ACCEL, station=station, armed_tick=WAITING)

    def _tell(self, rows: list[int]) -> None:
        fight, volley = self.fight, self.volleys[self.state.phase - 1]
        order = sorted(rows, key=lambda row: self.chance.random() - fight.body(row).hull)
        for turn, row in enumerate(order[: volley.craft]):
            armed_tick = fight.tick + _TELL_TICKS + ticks(turn * volley.gap_play_s)
            fight.sky.replace(row, fight.body(row)._replace(law=volley.law, armed_tick=armed_tick))
            fight.tell(Happening.TELL, row)


class WardenBoss(Raider):
    id = "warden"
    hull, escort_gap_play_s = 6, 4.0
    chain = 3  # a pilot who ignores depots still runs into one now and then
    volleys = (Volley("gutman"), Volley("hybrid"), Volley("adaptive"))


class Pack(Raider):
    id = "pack"
    craft, hull, escort_gap_play_s = 5, 3, 3.0
    volleys = (Volley("gutman", 2, 1.5), Volley("gutman", 3, 1.2), Volley("gutman", 5, 0.0))
