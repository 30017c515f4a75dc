"""The map and the picture together: while the player chooses, and while the transfers are flown."""

import math
from typing import NamedTuple

from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.escape.chase import Chase, Place, Route, Window
from orbital_defense.game.escape.scenario import Scenario, as_orbit, as_place, route
from orbital_defense.guidance.escape import no_loss_directions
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
from orbital_defense.ui.modes.escape.chart import OrbitChart, shading
from orbital_defense.ui.modes.escape.layout import (
    EscapeLayout,
    burn_in_words,
    draw_cost_table,
    is_felt,
)
from orbital_defense.ui.modes.escape.picture import Picture, first_burn_angle

_TURN_RATE = 2.3  # rad/s
_BURN_ANGLE = 0.7  # an impulse is spread over this much of the orbit, so that it can be seen
_LEAD = 1.2  # rad of coasting before the first burn, and after the last; more than the lag
_LAG, _LAG_ON_ARRIVAL = 0.7, 0.16  # rad by which the pursuer trails


class _Views:
    """A board's map and picture, which are made again only when the layout changes."""

    def __init__(self, window: Window, own: Place, pursuer: Place) -> None:
        self._of = window, own, pursuer
        self._made: tuple[EscapeLayout, OrbitChart, Picture] | None = None

    def __call__(self, parts: EscapeLayout) -> tuple[OrbitChart, Picture]:
        if self._made is None or self._made[0] != parts:
            chart = OrbitChart(parts.chart, self._of[0])
            self._made = parts, chart, Picture(parts.picture, *self._of)
        return self._made[1:]


class MapBoard:
    """This board shows only what the scenario tells."""

    def __init__(self, scenario: Scenario, law: str) -> None:
        self._scenario, self._law = scenario, law
        self._first_bill = route(scenario.pursuer, scenario.start, 0.0).cost
        self._hints = no_loss_directions(as_orbit(scenario.start), as_orbit(scenario.pursuer))
        self.views = _Views(scenario.window, scenario.start, scenario.pursuer)
        self._place: Place | None = None
        self.look_at(scenario.start)

    def look_at(self, place: Place) -> None:
        scenario = self._scenario
        if place != self._place:
            self._place = place
            self.yours: Route = route(scenario.start, place, scenario.tank)
            self.its: Route = route(scenario.pursuer, place, scenario.least_pursuer_tank)

    def verdict(self) -> tuple[str, str, Colour]:
        yours, its = self.yours, self.its
        its_most = self._scenario.most_pursuer_tank - its.cost
        if yours.left < 0:
            return "TOO COSTLY", f"you are {-yours.left:.2f} m/s short", DANGER
        if its_most < 0:
            return "ESCAPE", f"you keep {yours.left:.1f} m/s", FUEL
        if its.left < 0:
            return "A GAMBLE", f"it may follow, with up to {its_most:.1f}", BATTERY
        span = f" to {its_most:.1f}" if self._scenario.hidden else ""
        return "A FIGHT", f"your {yours.left:.1f} against its {its.left:.1f}{span}", BATTERY

    def draw_still(self, canvas: Canvas, parts: EscapeLayout) -> None:
        """Draws the parts that no move of the cursor changes."""
        chart, picture = self.views(parts)
        chart.draw_axes(canvas)
        canvas.panel(parts.cost_table)
        with canvas.clipped(picture.box):
            picture.draw_earth(canvas)
            picture.draw_dashed(canvas, self._scenario.pursuer, dimmed(DANGER, 0.8))
            picture.draw_orbit(canvas, self._scenario.start, OWN)

    def draw(self, canvas: Canvas, parts: EscapeLayout, place: Place, angle: float) -> None:
        """`angle` is how far round their orbits the craft have gone."""
        self.look_at(place)
        chart, picture = self.views(parts)
        self._draw_chart(canvas, chart, place)
        self._draw_picture(canvas, picture, place, angle)
        draw_cost_table(
            canvas, parts.cost_table, self.yours, self.its, self._scenario.most_pursuer_tank
        )

    def _draw_chart(self, canvas: Canvas, chart: OrbitChart, place: Place) -> None:
        scenario, size = self._scenario, chart.pixels(canvas)
        shaded = shading(scenario, place.tilt_deg, None, size, canvas.unit)
        chart.draw_ground(canvas, shaded, place.tilt_deg)
        if scenario.hints and place.tilt_deg == scenario.start.tilt_deg:
            for hint in self._hints:
                end = as_place(hint.end)
                end = end._replace(high_km=min(end.high_km, 2 * scenario.window.most.high_km))
                chart.draw_arrow(canvas, scenario.start, end, limited=hint.limit is not None)
        chart.draw_route(canvas, self.its, place, dimmed(DANGER, 0.75))
        chart.draw_route(canvas, self.yours, place, OWN)
        for shape, start, name, colour in (
            (SENTINEL, scenario.start, "YOU", OWN),
            (self._law, scenario.pursuer, "PURSUER", DANGER),
        ):
            elsewhere = [f"at {start.tilt_deg:.2f}°"] * (start.tilt_deg != place.tilt_deg)
            chart.draw_marker(canvas, shape, start, [name, *elsewhere], colour)
        chart.draw_cursor(canvas, place, self._trade() if scenario.hints else ())
        chart.name_regions(shaded)
        chart.draw_labels(canvas)

    def _trade(self) -> list[str]:
        """Says how much less this move adds to the pursuer's bill than it costs you."""
        loss = self.yours.cost - (self.its.cost - self._first_bill)
        if not self.yours.cost:
            return []
        if abs(loss) < 0.05:
            return ["an even trade"]
        return [f"you {'lose' if loss > 0 else 'gain'} {abs(loss):.1f} m/s", "on the trade"]

    def _draw_picture(self, canvas: Canvas, picture: Picture, place: Place, angle: float) -> None:
        scenario = self._scenario
        with canvas.clipped(picture.box):
            if place != scenario.start:
                picture.draw_orbit(canvas, place, PLAN, 2)
            picture.name_points(canvas, place)
            picture.draw_route(canvas, self.yours, OWN)
            for shape, start, ahead, colour in (
                (self._law, scenario.pursuer, 0.22 * math.pi, DANGER),
                (SENTINEL, scenario.start, 0.6 * math.pi, OWN),
            ):
                picture.draw_craft(canvas, shape, start, angle + ahead, colour)
            picture.draw_captions(canvas)


class _Underway(NamedTuple):
    place: Place
    angle: float  # round the orbit
    burning: bool
    dry: bool


class FlownPursuit:
    """This board is drawn from a chase's record alone, so that a replay can use it."""

    def __init__(self, chase: Chase, law: str | None, scenario: Scenario | None = None) -> None:
        """`law` is one that the player named. With the `scenario`, the reaches are shaded."""
        self.chase, self._law, self._scenario = chase, law or chase.law, scenario
        self._yours_at = first_burn_angle(chase.evader)
        answer = self._yours_at + math.pi + _BURN_ANGLE
        self._its_at = answer + (first_burn_angle(chase.pursuer) - answer) % math.tau
        self._from, self._to = self._yours_at - _LEAD, self._its_at + math.pi + _LEAD
        self.length_s = (self._to - self._from) / _TURN_RATE
        self.show_best = False
        self._views = _Views(chase.window, chase.evader.start, chase.pursuer.start)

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
        chase, (chart, picture) = self.chase, self._views(parts)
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
            best_tilt = chase.best.tilt_deg
            elsewhere = [f"at {best_tilt:.2f}°"] * (abs(best_tilt - tilt) > 0.005)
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
