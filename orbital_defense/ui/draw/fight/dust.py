"""The current: motes of dust on true orbits, under the same forces as everything else.

Each starts on a circular orbit, so those above the slot fall behind and those below run ahead. A
blast or a burst gives a mote some velocity, and it then coasts on the orbit that this makes.
A place or a velocity here is a complex number: radial + along-track × i.
"""

from functools import lru_cache

import numpy as np

from orbital_defense.arrays import Flags, Floats, Points
from orbital_defense.game.clock import WARP, ticks
from orbital_defense.game.forecast import foreseen
from orbital_defense.game.planets import EARTH
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.orbit.targeting import PLANE
from orbital_defense.ui.draw import streaks
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.sky.backdrop import Backdrop
from orbital_defense.ui.draw.sky.look import look_of

MOTES = 520
STEP_PLAY_S = 1 / 12  # between exact steps, a mote is drawn along its velocity
_LIFE_PLAY_S, _PUSHED_LIFE_PLAY_S, _FADE_PLAY_S = (4.0, 9.0), 1.1, 0.8
_STREAK_PLAY_S = (0.6, 1.5)  # of its motion, that a streak shows
_PUSHED_STREAK_PLAY_S = 0.2
_ABOVE_LIMB = 60  # layout units, over which a mote fades
_OVERSCAN = 1.08
_MOST_STEPS = 8
_DRAGS = np.resize([0.05, 0.08, 0.12], MOTES)  # m²/kg: dust is lighter than anything that flies


class Dust:
    def __init__(self) -> None:
        self._chance = np.random.default_rng(1)
        self.states = np.zeros((MOTES, 4))  # x, y, vx, vy
        self._places, self._velocities = self.states.view(np.complex128).T
        self._age, self._life = np.zeros(MOTES), np.zeros(MOTES)
        self._glint, self._streak_play_s = np.zeros(MOTES), np.zeros(MOTES)
        self._n = 0.0
        self._view: View | None = None  # for its forces
        self._centre, self._half = 0j, 0j  # of the sky that the motes fill
        self._since_play_s = 0.0
        self._batch: tuple[object, streaks.StreakBatch, Points, Points] | None = None

    def see(self, view: View) -> None:
        self._view = view

    def advance(self, play_s: float) -> None:
        steps, self._since_play_s = divmod(self._since_play_s + play_s, STEP_PLAY_S)
        if steps and self._half:
            steps = min(steps, _MOST_STEPS)
            pushed, landed = self._forced(steps)
            self.states[:] = self.states @ _step(self._n, steps) + pushed
            self._age += steps * STEP_PLAY_S
            away = self._places - self._centre
            gone = (np.abs(away.real) > self._half.real) | (np.abs(away.imag) > self._half.imag)
            self._wrap(gone, away[gone])
            self._scatter((self._age > self._life) | landed)

    def push(self, at: complex, reach: float, speed: float, jet: complex = 0j) -> None:
        """Motes within `reach` m gain up to `speed` m/s outwards, and part of `jet`."""
        away = self._places - at
        near = np.abs(away) < reach
        away, apart = away[near], np.abs(away[near]) + 1e-9
        self._velocities[near] += (1 - 0.7 * apart / reach) * (speed * away / apart + jet)
        self._age[near], self._life[near] = _FADE_PLAY_S, _FADE_PLAY_S + _PUSHED_LIFE_PLAY_S
        self._glint[near], self._streak_play_s[near] = 1.0, _PUSHED_STREAK_PLAY_S
        self._batch = None

    def draw(self, canvas: Canvas, camera: Camera, n: float, sky: Backdrop | None) -> None:
        """Dust over the Earth would look like scratches, so it is left out there."""
        self._fill(camera, n)
        look = (sky.look if sky else look_of(EARTH)).dust
        count = round(MOTES * look.share * canvas.dust * min(1.0, _share_shown(canvas, camera)))
        if not self._batch or self._batch[0] != (count, canvas.unit):
            fade = np.minimum(self._age, self._life - self._age)[:count] / _FADE_PLAY_S
            if sky:
                heights = sky.above_limb(camera.spots(self._places[:count]) * canvas.unit)
                fade = np.minimum(fade, heights / (_ABOVE_LIMB * canvas.unit))
            rows = np.flatnonzero(fade > 0)
            vectors = camera.vectors(self._velocities[rows] * (self._streak_play_s[rows] * WARP))
            brightness = np.minimum(fade[rows], 1) * self._glint[rows]
            batch = streaks.batch(canvas.unit, vectors, brightness, look.colour)
            self._batch = (count, canvas.unit), batch, self._places[rows], self._velocities[rows]
        _, batch, places, velocities = self._batch
        batch.draw(canvas, camera.spots(places + velocities * (self._since_play_s * WARP)))

    def _forced(self, steps: float) -> tuple[Floats | float, Flags | bool]:
        """What the forces add to each state over these steps, and which motes have landed."""
        view = self._view
        if not (view and (forces := foreseen(view))):
            return 0.0, False
        orbit_s, for_ticks = steps * STEP_PLAY_S * WARP, ticks(steps * STEP_PLAY_S)
        middles = (self.states[:, :2] + self.states[:, 2:] * (orbit_s / 2)).T[None]
        accels, edges = np.zeros(middles.shape), np.array([view.tick - for_ticks, view.tick])
        for force in forces:
            force.foresee(accels, middles, _DRAGS, edges)
        landed = np.zeros(MOTES, bool)
        for row in view.roster.solid:
            landed |= (
                np.abs(self._places - complex(*view.states[row, :2])) < view.roster.radius[row]
            )
        return accels[0].T @ _push(self._n, steps), landed

    def _fill(self, camera: Camera, n: float) -> None:
        """Follow the view. In a zoom the motes keep their places on the screen."""
        half = complex(camera.frame.height, camera.frame.width) * (_OVERSCAN / 2 / camera.scale)
        before, centre = self._half, camera.middle
        self._centre, self._half = centre, half
        if not before or n != self._n:
            self._n = n
            self._scatter(np.ones(MOTES, bool))
            self._age[:] = self._life * self._chance.random(MOTES)
        elif abs(half - before) > 1e-3 * abs(half):
            away = self._places - centre
            away.real *= half.real / before.real
            away.imag *= half.imag / before.imag
            self._wrap(np.ones(MOTES, bool), away)
        else:
            self._half = before

    def _wrap(self, rows: Flags, away: Points) -> None:
        away += self._half
        up, along = away.real % (2 * self._half.real), away.imag % (2 * self._half.imag)
        self._settle(rows, up + 1j * along - self._half)

    def _scatter(self, rows: Flags) -> None:
        up, along, life, glint, streak = self._chance.random((5, np.count_nonzero(rows)))
        self._settle(rows, (2 * up - 1) * self._half.real + 1j * (2 * along - 1) * self._half.imag)
        self._age[rows], self._life[rows] = 0, np.interp(life, (0, 1), _LIFE_PLAY_S)
        self._glint[rows] = 0.22 + 0.55 * glint * glint
        self._streak_play_s[rows] = np.interp(streak, (0, 1), _STREAK_PLAY_S)

    def _settle(self, rows: Flags, away: Points) -> None:
        """Put these motes on circular orbits."""
        places = self._centre + away
        self._places[rows], self._velocities[rows] = places, -1.5j * self._n * places.real
        self._batch = None


def _share_shown(canvas: Canvas, camera: Camera) -> float:
    return camera.frame.width * camera.frame.height / (canvas.rect.width * canvas.rect.height)


@lru_cache(maxsize=16)
def _push(n: float, steps: float) -> Floats:
    return transition(n, steps * STEP_PLAY_S * WARP)[1][PLANE, :2].T.copy()


@lru_cache(maxsize=16)
def _step(n: float, steps: float) -> Floats:
    return transition(n, steps * STEP_PLAY_S * WARP)[0][np.ix_(PLANE, PLANE)].T.copy()
