"""The run's waves as a row of marks: those cleared, the present one, and the bosses."""

import math

from pygame import FRect

from orbital_defense.game.rules.run import HOME, RunState
from orbital_defense.game.run.waves import BOSS_EVERY
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FAINT, FUEL, INK, QUIET
from orbital_defense.ui.layers.boss import boss_shape

_LAP = 3 * BOSS_EVERY  # the waves that are shown at once


def run_in(view: View) -> RunState:
    run = RunState.of(view)
    assert run
    return run


def wave_in_words(run: RunState) -> str:
    return f"wave {run.wave}" + f" of {run.last_wave}" * (run.wave <= run.last_wave)


def draw_track(canvas: Canvas, middle: Point, pitch: float, view: View) -> None:
    """A wave cleared unhurt is a full green mark, and one that cost hull is a hollow yellow one."""
    run = run_in(view)
    cleared = bool(view.offers) or view.picks[-1:] == (HOME,)
    fell = view.defender.hull <= 0 or view.defender.link <= 0
    first = (run.wave - 1) // _LAP * _LAP + 1
    last = min(first + _LAP - 1, run.last_wave if run.wave <= run.last_wave else math.inf)
    waves = range(first, int(last) + 1)

    def paint(easel: Canvas) -> None:
        hits = dict(enumerate(run.hits, run.wave - len(run.hits) + cleared))
        for place, wave in enumerate(waves):
            at, size = (pitch * (place + 0.6), easel.rect.centery), pitch * 0.2
            colour = (BATTERY if hits[wave] else FUEL) if wave in hits else FAINT
            if wave == run.wave and not cleared:
                colour = DANGER if fell else INK
            if boss := run.boss_of(wave):
                colour = QUIET if colour == FAINT else colour
                easel.shape(boss_shape(boss), at, pitch * 0.44, colour, math.pi / 2)
            else:
                size *= 0.65 if colour == FAINT else 1.0
                easel.circle(at, size, colour, max(1.0, size / 2.6) * (colour == BATTERY))

    box = FRect(0, 0, pitch * (len(waves) + 0.2), pitch * 1.3).move_to(center=middle)
    canvas.kept(box, paint, ("track", waves, run.wave, run.hits[-_LAP:], cleared, fell, run.bosses))
