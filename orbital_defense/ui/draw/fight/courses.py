"""The fuel-optimal plan beside the guide arrow's course, each with its cost."""

import numpy as np

from orbital_defense.pilots.course import Chart
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import DANGER, FUEL, PLAN, dimmed

_EVERY_TICKS = 4


def draw_courses(canvas: Canvas, moment: Moment, labels: Labels, chart: Chart) -> None:
    if chart.trouble:
        labels.add("no plan", moment.own_point, 34, [chart.trouble], DANGER, vital=True)
    for name, whole, colour in (("GUIDE", chart.guide, FUEL), ("PLAN", chart.plan, PLAN)):
        course = whole.since(moment.view.tick) if whole else None
        if not course or len(course.thrusts) < _EVERY_TICKS:
            continue
        every = slice(-course.start_tick % _EVERY_TICKS, None, _EVERY_TICKS)
        points = moment.camera.points(course.path[:-1][every])
        burning = np.abs(course.thrusts[every]).sum(axis=1) > 0.2
        canvas.dots(points[~burning], dimmed(colour, 0.6), 1.0)
        canvas.dots(points[burning], dimmed(colour, 0.8), 2.0 if name == "PLAN" else 1.3)
        reach = np.hypot(*(points - moment.own_point).T)
        x, y = points[np.abs(reach - min(reach.max() / 2, 150)).argmin()].tolist()
        caption = f"{name} {course.delta_v:.1f} m/s · {course.play_s:.0f} s"
        labels.add(name, (x, y), 14, [caption], colour, vital=True)
