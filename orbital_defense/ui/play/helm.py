"""The player as a pilot: their hands, and the two ways home that they can hold a key for."""

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import SUPPLY
from orbital_defense.game.command import BurstPress, Command, Vector
from orbital_defense.game.world import World
from orbital_defense.pilots.clearance import kept_clear
from orbital_defense.pilots.guide import guide_arrow, home
from orbital_defense.pilots.planner import Planner
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.overlays import arrow, draw_courses
from orbital_defense.ui.draw.fight.prediction import SPARE_TURN, next_turn
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import FUEL, PLAN
from orbital_defense.ui.input.controls import Hands
from orbital_defense.ui.play.depot_arrow import DepotArrow
from orbital_defense.ui.play.errand_arrow import ErrandArrow

_HOME_M = 30.0


class Helm:
    """Home is the slot or a loop round it, except in a format 1 lesson that asks for a depot."""

    def __init__(self, app: App, world: World, hands: Hands | None = None) -> None:
        self._app, self._world, self.hands = app, world, hands or app.controls
        self._planner = Planner(app.solver, compare=True)
        self._flying: str | None = None  # "guide" or "plan"
        self._burst = BurstPress()
        self._errand = ErrandArrow()
        self._shown: tuple[int, Vector] = 0, (0.0, 0.0)  # until which tick, and the guide's thrust
        self._arrow = DepotArrow() if any(x.fuel for x in world.setup.level.depots) else None

    def command(self, camera: Camera) -> Command:
        view, hands = self._world.view, self.hands
        actions = hands.take()
        command = hands.command(actions, self._to_pointer(camera))
        if self._world.setup.scenario and command.aim and not view.defender.craft.laser_range:
            command = Command(command.aim)  # so that a mouse alone can finish an escape scenario
        bursting = self._burst.fires(command.burst, view.burst_ready, view.tick)
        self._flying = next((way for way in ("plan", "guide") if way in actions), None)
        if any(command.thrust) or not self._flying:  # the player's own thrust always wins
            self._flying = None
            return command
        if self._flying == "plan":
            thrust = self._planner.command(view, self._depot()).thrust
        else:
            self._planner.look(view, self._depot())
            thrust = self._guide()
        # A burst follows any thrust, and the way home is no way to dodge.
        return command if bursting else command._replace(thrust=thrust)

    def draw(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        chart, own = self._planner.chart, moment.own_point
        if moment.view.outcome:
            return
        if self._flying:
            draw_courses(canvas, moment, labels, chart)
        waiting = self._flying == "plan" and not (chart.plan or chart.trouble)
        if waiting and np.hypot(*self._offset()[:2]) > _HOME_M:
            labels.add("planning", own, 34, ["planning…"], PLAN, vital=True)
        if not self._flying and self._errand.draw(canvas, moment, labels):
            return
        if self._arrow:
            self._arrow.follow(moment, homing=bool(self._flying))
            self._arrow.draw(canvas, moment, labels, self._shown_guide)
        else:
            arrow(canvas, own, self._shown_guide(), FUEL)

    def _shown_guide(self) -> Vector:
        """The guide turns slowly and is dear far from the slot, so it is kept for a few ticks."""
        if self._world.tick >= self._shown[0]:
            self._shown = next_turn(self._world.tick, SPARE_TURN), self._guide()
        return self._shown[1]

    def _guide(self) -> Vector:
        view = self._world.view
        thrust = kept_clear(view, guide_arrow(view, self._offset()))
        return thrust.real, thrust.imag

    def _offset(self) -> Floats:
        view, depot = self._world.view, self._depot()
        target = home(view) if depot is None else view.states[view.roster.row[depot]]
        offset: Floats = view.own_state - target
        return offset

    def _depot(self) -> int | None:
        view, step = self._world.view, self._world.lesson.step
        if self._world.setup.level.format > 1 or not (step and step.until in ("refuel", "dock")):
            return None
        ranges = np.hypot(*(view.states - view.own_state)[:, :2].T).tolist()
        row = min(view.roster.rows_of(*SUPPLY), key=ranges.__getitem__, default=None)
        return None if row is None else view.roster.bodies[row].id

    def _to_pointer(self, camera: Camera) -> Vector | None:
        if not (pointer := self._app.pointer):
            return None
        x, y = camera.point(self._world.view.own_state)
        return y - pointer[1], pointer[0] - x
