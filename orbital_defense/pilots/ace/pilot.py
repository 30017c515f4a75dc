"""The ace's round of thought, and its hands between thoughts."""

from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.view import View
from orbital_defense.pilots.ace import errands, gunner
from orbital_defense.pilots.ace.dodge import Dodge
from orbital_defense.pilots.ace.lure import Bait, Lure
from orbital_defense.pilots.ace.parry import parry
from orbital_defense.pilots.clearance import kept_clear, plain
from orbital_defense.pilots.guide import guide_arrow, home
from orbital_defense.pilots.perception import Seen, look
from orbital_defense.pilots.planner import Planner
from orbital_defense.pilots.solvers import Solver
from orbital_defense.pilots.tactics import Tactics
from orbital_defense.pilots.tactics.run import best_offer

_THINK_TICKS = ticks(0.1)
_ERRAND_TICKS = 5 * _THINK_TICKS
_CALM_TICKS = ticks(0.4)  # since it was last diverted, before a plan is likely to last
_PLAN_BEYOND_M = 150.0  # nearer the slot, the guide is cheap enough
_FAR_M = 1200.0  # beyond this, getting home comes before luring and thrift
_RICH_FUEL = 20.0  # m/s; with less, it comes home more slowly
# It lures what it could shoot, for the larger bonus, only near the slot and for little thrust.
_SPORT_M, _SPORT_THRUST = 200.0, 0.3


class Ace:
    def __init__(self, n: float, solver: Solver | None = None) -> None:
        self._dodge, self._lure, self._planner = Dodge(n), Lure(n), Planner(solver)
        self._targets: list[int] = []
        self._depot: int | None = None
        self._thrust = self._wish = 0j
        self._planning = False
        self._calm_tick = 0
        self._tactics = Tactics()

    def choose(self, view: View, offers: tuple[str, ...]) -> str:
        return best_offer(view, offers)

    def command(self, view: View) -> Command:
        if view.tick % _THINK_TICKS == 0:
            self._think(view)
        elif self._planning:  # a plan's burns start and stop between thoughts
            self._thrust = complex(*self._planner.command(view, self._depot).thrust)
        thrust, burst = self._thrust, False
        if view.own_body.burst and view.roster.attackers:  # too quick to wait for a thought
            thrust, burst = parry(view, self._wish, self._tactics) or (thrust, burst)
            if thrust != self._thrust and not burst:
                thrust = kept_clear(view, thrust)
        command = gunner.fire(view, self._targets, (thrust.real, thrust.imag))
        lock = command.lock or (command.aim is None and self._tactics.fires(view))
        return command._replace(burst=burst, lock=lock)

    def _think(self, view: View) -> None:
        if self._tactics.holds_fire(view):  # so it thinks as it does with no laser
            view = gunner.unarmed(view)
        sight = look(view)
        orders = gunner.orders(view, sight)
        self._targets = [seen.body.id for seen in orders.queue + orders.open + orders.rocks]
        self._targets *= bool(view.defender.craft.laser_range)
        if view.tick % _ERRAND_TICKS == 0 or self._depot not in (None, *view.roster.row):
            self._depot = errands.worthwhile_depot(view, sight, self._depot)
        if view.own_body.burst:  # which is a cheaper way out than luring or running
            gentle = [seen for seen in orders.unanswered if seen.body.law == "pd"]
            orders = orders._replace(unanswered=gentle)
        bait = self._bait(view, orders, sight.debris)
        wish = self._wish = bait.thrust if bait else self._travel(view)
        chasers = orders.unanswered[1:] if bait and bait.sure else orders.unanswered
        hazards = chasers + orders.obstacles
        dodge = self._dodge.steer(view, hazards, orders.queue, wish, self._thrust)
        if bait or dodge is not None:
            self._planning, self._calm_tick = False, view.tick + _CALM_TICKS
        self._thrust = kept_clear(view, wish if dodge is None else dodge)

    def _bait(self, view: View, orders: gunner.Orders, debris: list[Seen]) -> Bait | None:
        if orders.unanswered and view.slot_range < _FAR_M:
            return self._lure.bait(view, orders.unanswered[0], debris, self._thrust)
        rich = view.own_fuel > _RICH_FUEL
        if len(orders.queue) == 1 and rich and self._depot is None and view.slot_range < _SPORT_M:
            bait = self._lure.bait(view, orders.queue[0], debris, self._thrust)
            if bait and bait.sure and abs(bait.thrust) < _SPORT_THRUST:
                return bait
        return None

    def _travel(self, view: View) -> complex:
        """The thrust towards a post, a depot or the slot: by the plan, or else by the guide."""
        if task := self._tactics.errand(view):
            self._planning = False
            return errands.thrust_for(task.burn)
        if (to_post := self._tactics.thrust(view)) is not None:
            self._planning = False
            return to_post
        homing = self._depot is None
        if homing and (errand := errands.to_small_depot(view)) is not None:
            self._planning = False
            return errand
        far = view.slot_range > _PLAN_BEYOND_M or (self._planning and bool(self._planner.plan))
        # Far above or below the slot the orbit pulls harder than the thrust, and the guide fails.
        settled = view.tick >= self._calm_tick or view.slot_range > _FAR_M
        self._planning = settled and (far or not homing) and plain(view)  # elsewhere plans are slow
        if self._planning:
            leisure = homing and view.slot_range < _FAR_M
            plenty = min(view.own_fuel / _RICH_FUEL, 1.0) if leisure else 1.0
            self._planner.haste = errands.HASTE * plenty**2
            planned = complex(*self._planner.command(view, self._depot).thrust)
            self._planning = not self._planner.chart.trouble
            if self._planning:
                return planned
        target = home(view) if self._depot is None else view.states[view.roster.row[self._depot]]
        return guide_arrow(view, view.own_state - target)
