"""The orbit that the player is looking at. A tap moves it one fine step, and a hold glides."""

import math

from orbital_defense.game.escape.chase import Place
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.ui.modes.escape.chart import round_step

LOW, HIGH, TILT = range(3)

_STEPS = 1200  # at most, across the map
_HOLD_S = 0.22  # before a tap becomes a glide
_GATHER_S = 1.3  # from then to full speed
_SLOWEST, _FASTEST = 0.02, 0.45  # maps a second


class Cursor:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._spans = [most - least for least, most in zip(*scenario.window, strict=True)]
        self.steps = [round_step(max(span / _STEPS, 1e-3)) for span in self._spans]
        self.place = scenario.start
        self._exact = list(scenario.start)  # between steps, so that a slow glide adds up

    def put(self, low_km: float, high_km: float, tilt_deg: float) -> None:
        self._settle([low_km, high_km, tilt_deg])

    def step(self, axis: int, steps: int) -> None:
        self._exact = list(self.place)
        self._move(axis, steps * self.steps[axis])

    def hold(self, axis: int, way: int, held_s: float, wall_s: float) -> None:
        if held_s > _HOLD_S:
            gathered = min((held_s - _HOLD_S) / _GATHER_S, 1.0)
            self._glide(axis, way * (_SLOWEST + (_FASTEST - _SLOWEST) * gathered**2), wall_s)

    def lean(self, axis: int, push: float, wall_s: float) -> None:
        """A stick: most of its travel is slow."""
        self._glide(axis, math.copysign(_FASTEST * abs(push) ** 3, push), wall_s)

    def _glide(self, axis: int, maps_a_second: float, wall_s: float) -> None:
        if maps_a_second:
            self._move(axis, maps_a_second * self._spans[axis] * wall_s)

    def _move(self, axis: int, by: float) -> None:
        """Against the line of circles, either height carries the other along."""
        wanted = list(self._exact)
        wanted[axis] += by
        if axis == LOW:
            wanted[HIGH] = max(wanted[HIGH], wanted[LOW])
        self._settle(wanted)

    def _settle(self, wanted: list[float]) -> None:
        """Steps count from your own orbit, so that each of its elements can be kept exactly."""
        scenario = self._scenario
        self._exact = list(self._allowed(wanted))
        stepped = zip(self._exact, scenario.start, self.steps, strict=True)
        self.place = self._allowed([own + round((x - own) / s) * s for x, own, s in stepped])

    def _allowed(self, elements: list[float]) -> Place:
        least, most = self._scenario.window
        inside = (min(max(x, a), b) for x, a, b in zip(elements, least, most, strict=True))
        return self._scenario.nearest(Place(*inside))
