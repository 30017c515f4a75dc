"""Both transfers are flown and drawn from a chase's record alone, so that a replay can use it."""

import math
from typing import NamedTuple

from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.escape.chase import Chase, Place, Route
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import (
    BATTERY,
    DANGER,
    FUEL,
    INK,
    NAMED,
    OWN,
    PLAN,
    Colour,
    dimmed,
)
from orbital_defense.ui.modes.escape.chart import OrbitChart
from orbital_defense.ui.modes.escape.cost_table import burn_in_words, draw_cost_table, is_felt
from orbital_defense.ui.modes.escape.layout import EscapeLayout
from orbital_defense.ui.modes.escape.picture import Picture, first_burn_angle
from orbital_defense.ui.modes.escape.shading import shading

_TURN_RATE = 2.3  # rad/s
_BURN_ANGLE = 0.7  # an impulse is spread over this much of the orbit, so that it can be seen
_LEAD = 1.2  # rad of coasting before the first burn, and after the last; more than the lag
_LAG, _LAG_ON_ARRIVAL = 0.7, 0.16  # rad by which the pursuer trails


class _Underway(NamedTuple):
    place: Place
    angle: float  # round the orbit
    burning: bool
    dry: bool


class FlownPursuit:
    def __init__(self, chase: Chase, law: str | None, scenario: Scenario | None = None) -> None:
        """`law` is one that the player named. With the `scenario`, the reaches are shaded."""
        self.chase, self._law, self._scenario = chase, law or chase.law, scenario
        self._yours_at = first_burn_angle(chase.evader)
        answer = self._yours_at + math.pi + _BURN_ANGLE
        self._its_at = answer + (first_burn_angle(chase.pursuer) - answer) % math.tau
        self._from, self._to = self._yours_at - _LEAD, self._its_at + math.pi + _LEAD
        self.length_s = (self._to - self._from) / _TURN_RATE
        self.show_best = False
        self._views: tuple[EscapeLayout, OrbitChart, Picture] | None = None

    def heading(self, age_s: float) -> tuple[str, Colour]:
        if age_s < self.length_s:
            return "The chase", INK
        return ("Escaped", FUEL) if self.chase.escaped else ("It followed you", BATTERY)

    def line(self, age_s: float) -> str:
        yours, its = self.chase.evader, self.chase.pursuer
        if age_s >= self.length_s and self.chase.escaped:
            short = f"{-its.left:.2f} m/s" if its.left < -0.01 else "a hair"
            return f"Its tank is dry, {short} short. You keep {yours.left:.1f} m/s."
        if age_s >= self.length_s:
            return f"You come to the fight with {yours.left:.1f} m/s, and it has {its.left:.1f}."
        if self._angle(age_s) < self._yours_at + math.pi + _BURN_ANGLE:
            return f"You {_deeds(yours)}."
        return f"The pursuer's cheapest answer is to {_deeds(its)}."

    def draw(self, canvas: Canvas, parts: EscapeLayout, age_s: float) -> None:
        chase = self.chase
        if self._views is None or self._views[0] != parts:
            starts = chase.evader.start, chase.pursuer.start
            picture = Picture(parts.picture, chase.window, *starts)
            self._views = parts, OrbitChart(parts.chart, chase.window), picture
        _, chart, picture = self._views
        yours, its = self._craft(age_s)
        self._draw_chart(canvas, chart, yours, its)
        with canvas.clipped(picture.box):
            picture.draw_earth(canvas)
            picture.draw_orbit(canvas, chase.target, dimmed(PLAN, 0.4))
            picture.draw_orbit(canvas, yours.place, OWN, 2)
            picture.draw_dashed(canvas, its.place, DANGER)
            for shape, now, colour in ((self._law, its, DANGER), (SENTINEL, yours, OWN)):
                at = picture.draw_craft(canvas, shape, now.place, now.angle, colour)
                if at and now.burning:
                    canvas.glow(at, 36, dimmed(BATTERY, 0.7))
                if at and (now.burning or now.dry):
                    picture.label(shape, at, ["DRY" if now.dry else "BURN"], colour)
            picture.draw_captions(canvas)
        canvas.panel(parts.cost_table)
        draw_cost_table(canvas, parts.cost_table, chase.evader, chase.pursuer)

    def burning(self, age_s: float) -> bool:
        return any(craft.burning for craft in self._craft(age_s))

    def _craft(self, age_s: float) -> tuple[_Underway, _Underway]:
        chase, angle = self.chase, self._angle(age_s)
        closing = 0.0 if chase.escaped else min(age_s / self.length_s, 1.0) ** 3
        its_angle = angle - _LAG + (_LAG - _LAG_ON_ARRIVAL) * closing
        return (
            _progress(chase.evader, chase.target, angle, self._yours_at),
            _progress(chase.pursuer, chase.target, its_angle, self._its_at),
        )

    def _angle(self, age_s: float) -> float:
        """Returns the evader's angle. Once the chase is over, the craft go round slowly."""
        return self._from + _TURN_RATE * min(age_s, self.length_s + 0.15 * (age_s - self.length_s))

    def _draw_chart(
        self, canvas: Canvas, chart: OrbitChart, yours: _Underway, its: _Underway
    ) -> None:
        chase, tilt, shaded = self.chase, self.chase.target.tilt_deg, None
        if self._scenario:
            size = chart.pixels(canvas)
            shaded = shading(self._scenario, tilt, chase.pursuer.tank, size, canvas.unit)
        chart.draw_axes(canvas)
        chart.draw_ground(canvas, shaded, tilt)
        chart.draw_route(canvas, chase.pursuer, chase.target, DANGER)
        chart.draw_route(canvas, chase.evader, chase.target, OWN)
        chart.draw_cursor(canvas, chase.target, ())
        if self.show_best:
            elsewhere = [f"at {chase.best.tilt_deg:.2f}°"] * (
                abs(chase.best.tilt_deg - tilt) > 0.005
            )
            chart.draw_marker(canvas, "gold", chase.best, ["BEST", *elsewhere], NAMED["gold"])
        chart.draw_marker(canvas, self._law, its.place, ["PURSUER", *["dry"] * its.dry], DANGER)
        chart.draw_marker(canvas, SENTINEL, yours.place, ["YOU"], OWN)
        if shaded:
            chart.name_regions(shaded)
        chart.draw_labels(canvas)


def _progress(route: Route, end: Place, angle: float, first_burn: float) -> _Underway:
    """Part of a burn is drawn as that part of its change of orbit."""
    place, fuel, burning = route.start, route.tank, False
    for burn, after, at in ((route.first, route.between, 0.0), (route.second, end, math.pi)):
        due = min(max((angle - first_burn - at) / _BURN_ANGLE + 0.5, 0.0), 1.0)
        done = min(due, fuel / burn.delta_v) if burn.delta_v else due
        place = Place(*(a + (b - a) * done for a, b in zip(place, after, strict=True)))
        if done < due:
            return _Underway(place, angle, burning=False, dry=True)
        fuel -= done * burn.delta_v
        burning |= 0 < done < 1 and is_felt(burn)
    return _Underway(place, angle, burning, dry=False)


def _deeds(route: Route) -> str:
    burns = [burn_in_words(burn, " m/s") for burn in (route.first, route.second) if is_felt(burn)]
    return ", then ".join(burns) or "stay on the same orbit"
