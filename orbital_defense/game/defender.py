"""A defender: one craft that a player flies, and all that is that craft's own."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Set
from typing import ClassVar

from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.clock import WARP, ticks
from orbital_defense.game.command import BurstPress, Command
from orbital_defense.game.contact import approach
from orbital_defense.game.craft import Craft
from orbital_defense.game.laser import Fork, Laser, Shielded
from orbital_defense.game.level import Setup
from orbital_defense.game.sky import Sky
from orbital_defense.game.swarms import Stings
from orbital_defense.game.view import DefenderState

FULL_LINK = ticks(tuning.LINK_PLAY_S)


class Defender(ABC):
    """Each kind of craft is a subclass in `crafts/`. Its seat is its body's id and its row."""

    id: ClassVar[str]
    accel: ClassVar[float]  # m/s², in any direction

    def __init__(self, seat: int, setup: Setup) -> None:
        level, easy = setup.level, setup.difficulty == "easy"
        given, burst, chain = level.defender, level.burst, level.chain
        recharge = tuning.DIFFICULTIES[setup.difficulty].recharge
        self.seat = seat
        self.first_body = Body(
            seat,
            Kind.DEFENDER,
            tuning.DEFENDER_RADIUS,
            max_accel=self.accel,
            tank=given.easy_fuel if easy and given.easy_fuel is not None else given.fuel,
            burst=burst.delta_v if burst else 0.0,
            drag=given.drag,
        )
        craft = Craft(
            full_hull=(easy and given.easy_hull) or given.hull,
            laser_range=tuning.LASER_RANGE if given.laser else 0.0,
            recharge_ticks=ticks(burst.recharge_s * recharge) if burst else 0,
            longest_chain=chain.longest if chain else 0,
            lapse_ticks=ticks(chain.lapse_s) if chain else 0,
            id=self.id,
        )
        self.take_up(DefenderState(craft, craft.full_hull, chain=min(1, craft.longest_chain)), 0)

    @abstractmethod
    def steer(self, command: Command, fuel: float, tick: int) -> Command:
        """The thrust that the engine gives for a command, and whether the burst fires."""

    @abstractmethod
    def shoot(
        self, command: Command, sky: Sky, shielded: Shielded, light: float
    ) -> dict[int, float]:
        """Work the weapon for a tick. Returns the power that falls on each body, by its id.

        `light` is the sunlight, as a share of the Earth's day's.
        """

    def take_up(self, state: DefenderState, tick: int) -> None:
        """Go on from a state between waves, and forget all that the state does not show."""
        self.craft, self.hull = state.craft, state.hull
        self.build = state.build
        self.kit: Mapping[str, int] = state.kit
        self.link = round(state.link * FULL_LINK)  # in ticks
        self.safe_until_tick = tick + state.grace_ticks
        self.rescue_tick = tick + state.rescue_ticks  # from when a tanker can be sent to it
        self.recharge_ticks = state.recharge_ticks
        self.press = BurstPress()
        self.laser = Laser(state.battery)
        self.chain = Chain(state.craft, state.chain, state.chain_ticks)
        self.stings = Stings(state.stings, tick)
        self.dodges = Dodges(self.seat)
        self.shielded = frozenset[int]()  # the ids of the attackers that its laser cannot hurt
        self.brushing: set[int] = set()  # ids inside its near-miss gap
        self.brushed: set[int] = set()  # ids that have earned that bonus
        self.forks: tuple[Fork, ...] = ()  # of this tick only

    def refit(self, **limits: float) -> None:
        """Change the craft's limits."""
        self.craft = self.chain.craft = replace(self.craft, **limits)

    def look(self, tick: int, rationed: bool) -> DefenderState:
        """The defender's state for this tick. It has the wait for a tanker only if `rationed`."""
        forks, self.forks = self.forks, ()
        return DefenderState(
            self.craft,
            self.hull,
            self.safe_until_tick - tick if self.safe_until_tick > tick else 0,
            self.laser.battery,
            self.link / FULL_LINK if self.link > 0 else 0.0,
            self.laser.beam,
            forks,
            self.shielded,
            self.recharge_ticks,
            self.chain.length,
            self.chain.ticks_left,
            self.rescue_tick - tick if rationed and self.rescue_tick > tick else 0,
            self.build,
            self.kit,
            self.stings.at(tick),
        )


class Chain:
    """The chain is a multiplier that each depot lengthens, and that time and hits take away.
    One defender's chain. Its `length` stays 0 in a level that has no chain."""

    def __init__(self, craft: Craft, length: int, ticks_left: int) -> None:
        self.craft, self.length = craft, length
        self.ticks_left = ticks_left  # until it loses a link

    def lengthen(self) -> None:
        self._set(self.length + 1)

    def lapse(self) -> bool:
        """Let a tick pass. Returns whether that cost a link."""
        if not self.ticks_left:
            return False
        self.ticks_left -= 1
        if self.ticks_left:
            return False
        self._set(self.length - 1)
        return True

    def snap(self) -> bool:
        """Lose every link. Returns whether there was one to lose."""
        had = self.length > 1
        self._set(1)
        return had

    def _set(self, length: int) -> None:
        self.length = min(length, self.craft.longest_chain)
        self.ticks_left = self.craft.lapse_ticks if self.length > 1 else 0


class Dodges:
    """Which attackers a burst came just in time for, and when each has been slipped."""

    def __init__(self, seat: int) -> None:
        self._seat = seat
        self.pending: set[int] = set()  # ids

    def note_burst(self, sky: Sky, shielded: Shielded) -> None:
        """Note the attackers about to hit. With shields, only the shielded ones count."""
        for row in sky.roster.solo:
            key, (distance, closing) = sky.roster.bodies[row].id, self._approach(sky, row)
            late = distance - tuning.HIT_RADIUS <= closing * tuning.LATE_DODGE_PLAY_S * WARP
            waiting = sky.roster.bodies[row].station
            if late and not waiting and (shielded is None or key in shielded):
                self.pending.add(key)

    def slipped(self, sky: Sky, lost: Set[int], struck: Set[int]) -> list[int]:
        """The rows of the attackers that have now gone by, or been destroyed, without a hit."""
        rows = sorted(sky.roster.row[key] for key in self.pending if key in sky.roster.row)
        over = [row for row in rows if row in lost or self._approach(sky, row)[1] <= 0]
        self.pending = {sky.roster.bodies[row].id for row in rows if row not in over}
        return [row for row in over if row not in struck]

    def _approach(self, sky: Sky, row: int) -> tuple[float, float]:
        x, y, _, vx, vy, _ = (sky.states[row] - sky.states[self._seat]).tolist()
        return approach(x, y, vx, vy)
