"""The map and the picture while the player chooses. It shows only what the scenario tells."""

import math

from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.escape.chase import Place, Route
from orbital_defense.game.escape.scenario import Scenario, as_orbit, as_place, route
from orbital_defense.guidance.evasion import no_loss_directions
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, OWN, PLAN, Colour, dimmed
from orbital_defense.ui.modes.escape.chart import OrbitChart
from orbital_defense.ui.modes.escape.cost_table import draw_cost_table
from orbital_defense.ui.modes.escape.layout import EscapeLayout
from orbital_defense.ui.modes.escape.picture import Picture
from orbital_defense.ui.modes.escape.shading import shading


class MapBoard:
    def __init__(self, scenario: Scenario, law: str) -> None:
        self._scenario, self._law = scenario, law
        self._first_bill = route(scenario.pursuer, scenario.start, 0.0).cost
        self._hints = no_loss_directions(as_orbit(scenario.start), as_orbit(scenario.pursuer))
        self._views: tuple[EscapeLayout, OrbitChart, Picture] | None = None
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

    def views(self, parts: EscapeLayout) -> tuple[OrbitChart, Picture]:
        scenario = self._scenario
        if self._views is None or self._views[0] != parts:
            picture = Picture(parts.picture, scenario.window, scenario.start, scenario.pursuer)
            self._views = parts, OrbitChart(parts.chart, scenario.window), picture
        return self._views[1:]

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
