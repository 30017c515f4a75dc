"""A run in the fight: its waves over the top, its build under the score, and the last pick."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from pygame import FRect

from orbital_defense.game.events import Event, Happening
from orbital_defense.game.rules.run import RunState
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.banners import BANNER_TICKS, Banner, presence
from orbital_defense.ui.draw.fight.hud import Dashboard, Readout
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.particles import Form
from orbital_defense.ui.draw.fight.reactions import Reaction
from orbital_defense.ui.draw.icons import card_of, draw_icon, tint_of
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import BATTERY, EDGE, INK, NAMED, OWN, QUIET, dimmed
from orbital_defense.ui.layers.boss import announcement
from orbital_defense.ui.layers.run.gear import add_shocks, at_work, draw_gear, progress
from orbital_defense.ui.layers.run.track import draw_track, wave_in_words
from orbital_defense.ui.widgets.buttons import row

_FIRE = NAMED["fire"]
_ICON, _PITCH, _ACROSS, _MOST_ICONS = 25, 29, 7, 28
_LIT_TICKS = 40


class RunLayer(Layer):
    sends_attackers = True
    reactions: ClassVar = {
        Happening.LAUNCH: Reaction(colour=OWN, shock=90),
        Happening.FOOLED: Reaction("FOOLED", OWN),
        Happening.POP: Reaction(blast=90),
        Happening.RAM: Reaction(colour=_FIRE, shock=200),
        Happening.REPAIR: Reaction("HULL MENDED", OWN),
        Happening.BARRIER: Reaction(
            "THE CHAIN TOOK IT", BATTERY, stop_frames=5, shake=0.7, rumble=(0.7, 0.2)
        ),
        Happening.TRANSFER: Reaction(colour=OWN, shock=1100),
    }

    def jump(self, view: View, view_at: Callable[[int], View] | None) -> None:
        self._worked: dict[str, int] = {}  # the tick at which each upgrade last did
        self._offered = view.offers  # before the present wave
        self._announce(view)
        began_tick = run.began_tick if (run := RunState.of(view)) else 0
        if view_at and began_tick and view.tick - began_tick < BANNER_TICKS:
            self._offered = view_at(began_tick - 1).offers

    def see(self, view: View, *, calm: bool) -> None:
        self._offered = view.offers or self._offered
        if not calm:
            self._worked |= dict.fromkeys(at_work(view), view.tick)

    def react(self, view: View, event: Event) -> None:
        effects, place, reach = self.effects, complex(*event.state[:2]), event.body.radius
        if event.what is Happening.WAVE:
            self._announce(view)
        elif event.what in (Happening.BLAST, Happening.PULSE):  # the ring stops at its true reach
            effects.shocks.add(place, reach, _FIRE)
            effects.dust.push(place, reach * 1.3, 3.0)
            if event.what is Happening.BLAST:
                effects.particles.emit(Form.RING, (place, 0j), _FIRE, 48, reach, 0.7)
        add_shocks(effects.shocks, view.seen_from(event.seat), event)

    def _announce(self, view: View) -> None:
        if run := RunState.of(view):
            card = card_of(run.theme)
            wave = Banner(card.name.upper(), card.line, OWN, run.began_tick)
            boss = card.kind == "boss"
            self.effects.banner = announcement(run.theme, run.began_tick) if boss else wave

    def draw(self, canvas: Canvas, moment: Moment, labels: Labels | None) -> None:
        if not moment.view.outcome:
            draw_gear(canvas, moment)

    def arrange(self, board: Dashboard, view: View) -> None:
        if not (run := RunState.of(view)):
            return
        board.middle[0] = Readout(260, 68, partial(_draw_wave, view, run, board.hud.subtitle))
        build = view.defender.build[:_MOST_ICONS]
        high = _PITCH * -(-len(build) // _ACROSS) + 2
        board.left.append(Readout(_PITCH * _ACROSS, high, partial(self._draw_build, view, build)))
        alpha = presence(view.tick - run.began_tick, BANNER_TICKS)
        if alpha > 0 and self._offered and not (view.outcome or view.offers):
            board.notices.append(partial(_draw_pick, board, view, self._offered[:3], alpha))

    def _draw_build(self, view: View, build: tuple[str, ...], canvas: Canvas, box: FRect) -> None:
        def middle(place: int, corner: Point) -> Point:
            down, across = divmod(place, _ACROSS)
            return corner[0] + _PITCH * (across + 0.5), corner[1] + _PITCH * (down + 0.5)

        def paint(easel: Canvas) -> None:
            for place, name in enumerate(build):
                draw_icon(easel, name, middle(place, (0, 0)), _ICON, 0.85)

        if not build:
            return
        shelf = FRect(box.left + 3, box.top + 2, _PITCH * min(len(build), _ACROSS), box.height - 2)
        for name, tick in self._worked.items():
            if 0 <= view.tick - tick < _LIT_TICKS and name in build:
                light = dimmed(tint_of(name), round(4 - 4 * (view.tick - tick) / _LIT_TICKS) / 4)
                canvas.glow(middle(build.index(name), shelf.topleft), _ICON, light)
        canvas.kept(shelf, paint, ("build", build))
        for place, name in enumerate(build):
            if share := progress(view, name):
                x, y = middle(place, shelf.topleft)
                bar = FRect(x - _ICON / 2, y + _ICON / 2, _ICON, 2)
                canvas.meter(bar, min(share, 1.0), tint_of(name))


def _draw_wave(view: View, run: RunState, subtitle: str, canvas: Canvas, box: FRect) -> None:
    x, y = box.centerx, box.top + 14
    canvas.text(wave_in_words(run).upper(), (x, y), 17, INK, "centre", bold=True)
    draw_track(canvas, (x, y + 22), 16, view)
    canvas.text(subtitle.upper(), (x, y + 42), 13, QUIET, "centre", most=420)


def _draw_pick(
    board: Dashboard, view: View, offers: tuple[str, ...], alpha: float, canvas: Canvas
) -> None:
    """The offers before this wave are shown, with the one that was taken lit."""
    middle = canvas.rect.centerx, 110 + board.drop
    strip = FRect(0, 0, 186 * len(offers), 38).move_to(center=middle)
    for box, name in zip(row(strip, len(offers)), offers, strict=True):
        taken = view.picks[-1:] == (name,)
        share = alpha * (1.0 if taken else 0.55)
        canvas.panel(box, tint_of(name) if taken else EDGE, alpha=share)
        draw_icon(canvas, name, (box.left + 23, box.centery), 28, share)
        at, colour = (box.left + 44, box.centery), INK if taken else QUIET
        canvas.text(card_of(name).name, at, 15, colour, bold=taken, alpha=share, most=130)
