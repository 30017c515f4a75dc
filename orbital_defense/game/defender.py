"""A defender: one craft that a player flies, and all that is that craft's own."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.chain import Chain
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import BurstPress, Command
from orbital_defense.game.craft import Craft
from orbital_defense.game.dodges import Dodges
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
