"""Between waves: an upgrade, the next orbit, or after a win whether to fly on."""

import math
from collections.abc import Callable
from functools import partial

from pygame import FRect

from orbital_defense.game.events import Happening
from orbital_defense.game.rules.run import HOME, RunTable
from orbital_defense.game.run import waves
from orbital_defense.text import grouped
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.hud import draw_pips
from orbital_defense.ui.draw.fight.particles import Form, Particles
from orbital_defense.ui.draw.icons import card_of
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, INK, NAMED, OWN, QUIET, mix
from orbital_defense.ui.draw.sky.backdrop import backdrop
from orbital_defense.ui.input.signals import DIRECTIONS, Press
from orbital_defense.ui.layers.boss import boss_shape
from orbital_defense.ui.layers.run.track import draw_track, run_in, wave_in_words
from orbital_defense.ui.modes.survival.offer import Offer, held_row
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.widgets.buttons import Button, Widget, row
from orbital_defense.ui.widgets.menu import Menu

_DEAL_S, _STAGGER_S, _TAKE_S = 0.25, 0.07, 0.3
# The keys that fire and burst also choose in menus. They count only after the first of these
# times, and after a rest of the second, so that a hand that is still fighting picks nothing.
_HANDS_OFF_S, _REST_S = 0.8, 0.45
_CARD_WIDTH, _GAP = 300, 24
_GROUND_SPEED = 0.15  # as a share of its speed in play
_FIREWORK_S, _FIREWORK_COLOURS = 0.3, (NAMED["gold"], OWN, FUEL, NAMED["fire"])


class Picking(Menu):
    """`take` is given the pick."""

    def __init__(self, app: App, play: Play, take: Callable[[str], None]) -> None:
        super().__init__(app)
        self._play, self._take = play, take
        self._view = view = play.match.view
        self._run, self._build = run_in(view), view.defender.build
        self._age_s, self._flying_until_s = 0.0, _HANDS_OFF_S
        self._taken: tuple[str, float] | None = None  # and when
        self._sky, self._fireworks = view.conditions, Particles()
        self.focus = (len(view.offers) - 1) // 2

    @property
    def _won(self) -> bool:
        return HOME in self._view.offers

    @property
    def page(self) -> FRect:
        """The page is as wide as three cards."""
        page = super().page
        return page.inflate(3 * _CARD_WIDTH + 2 * _GAP - page.width, 0)

    def widgets(self, page: FRect) -> list[Widget]:
        offers, on_keys = self._view.offers, self.app.controls.device == "keys"
        table = FRect(
            0, page.top + 90, (_CARD_WIDTH + _GAP) * len(offers) - _GAP, page.height - 216
        )
        boxes = row(table.move_to(centerx=page.centerx), len(offers), _GAP)
        widgets: list[Widget] = [
            Offer(
                box,
                card_of(name).name,
                name,
                self._view,
                partial(self._choose, name),
                str(place + 1) * on_keys,
                self._presence(place, name),
                self.app.settings.reduced_motion,
                hint=self._next_wave(name),
            )
            for place, (box, name) in enumerate(zip(boxes, offers, strict=True))
        ]
        shelf = self._shelf(page)
        widgets += held_row(self._build, FRect(shelf.topleft, (shelf.width - 170, shelf.height)))
        label, hint = "Leave", "This kind of run is not saved."
        if self._play.run.saves:
            label, hint = "Save and leave", "The run is saved here, with these offers."
        box = FRect(shelf.right - 160, shelf.top, 160, shelf.height)
        return [*widgets, Button(box, label, partial(self.app.pop, 2), hint=hint, size=16)]

    def _shelf(self, page: FRect) -> FRect:
        return FRect(page.left, page.bottom - 84, page.width, 40)

    def _presence(self, place: int, name: str) -> float:
        if self._taken:
            taken, when_s = self._taken
            return 1.0 if name == taken else max(0.0, 1 - 1.5 * (self._age_s - when_s) / _TAKE_S)
        return min(max((self._age_s - _STAGGER_S * place) / _DEAL_S, 0.0), 1.0)

    def _next_wave(self, offer: str) -> str:
        if offer == HOME:
            return "Your score is entered, with a bonus for the hull that is left."
        wave, setup = self._run.wave + 1, self._play.match.world.setup
        given = RunTable.of(setup.level)
        assert given
        card = card_of(self._run.boss_of(wave) or waves.theme_of(given.themes, setup.seed, wave))
        return f"Next: {card.name}. {card.line}"

    def _choose(self, name: str) -> bool:
        self._taken, self.focus = (name, self._age_s), self._view.offers.index(name)
        return True

    def press(self, press: Press) -> None:
        if self._taken or (press.repeat and self._age_s < _HANDS_OFF_S):
            return
        keys = {f"key:{place}": name for place, name in enumerate(self._view.offers, 1)}
        keys |= {key.replace(":", ":kp_"): name for key, name in keys.items()}
        if press.action == "pause" and not press.nav:
            self.back()
        elif press.action and press.nav not in DIRECTIONS and self._age_s < self._flying_until_s:
            self._flying_until_s = max(self._flying_until_s, self._age_s + _REST_S)
        elif self._age_s < _DEAL_S:
            return
        elif press.signal in keys:
            self.app.speakers.cue("select")
            self._choose(keys[press.signal])
        else:
            super().press(press)

    def point(self, at: tuple[float, float]) -> None:
        if not self._taken:
            super().point(at)

    def back(self) -> None:
        """Go to the pause screen, from which play comes back here."""
        self.app.pop()
        self._play.interrupt("")

    def update(self, wall_s: float) -> None:
        super().update(wall_s)
        if self._taken and self._age_s > self._taken[1] + _TAKE_S:
            self.app.pop()
            self._take(self._taken[0])

    def update_behind(self, wall_s: float) -> None:
        before_s, self._age_s = self._age_s, self._age_s + wall_s
        self._fireworks.advance(wall_s)
        number, settings = int(self._age_s / _FIREWORK_S), self.app.settings
        if self._won and number != int(before_s / _FIREWORK_S) and not settings.reduced_motion:
            side = (-1) ** number * (980 + 70 * (number % 3))  # each side of the cards in turn
            place = complex(60 + 420 * math.sin(2.4 * number), side)
            colour = _FIREWORK_COLOURS[number % len(_FIREWORK_COLOURS)]
            self._fireworks.emit(Form.SPARKS, (place, 0j), colour, 110, 340, 1.7)
        if orbit := waves.ORBITS.get("".join(self._view.offers[self.focus : self.focus + 1])):
            self._sky = waves.arrived(self._view.conditions, orbit.altitude_km, self._view.tick)

    def draw_behind(self, canvas: Canvas) -> None:
        """For a choice of orbit, the Earth is seen by day from the orbit that has the focus."""
        sky, settings = self._sky, self.app.settings
        by_day = self._won or self._view.offers[0] in waves.ORBITS
        backdrop(canvas.surface.size).draw(
            canvas.surface,
            0.0 if settings.reduced_motion else _GROUND_SPEED * self._age_s,
            0.0 if by_day else sky.sun_angle(self._view.tick),
            sky.shadow_half_angle,
            altitude_km=sky.altitude_km,
        )
        canvas.shade(0.7)
        camera = Camera()
        camera.aim(canvas.rect, self._view.seat, 0j, (0.0, 0.0))
        self._fireworks.draw(canvas, camera, 0.6 if settings.reduced_flashing else 1.0)

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        run, view, shelf = self._run, self._view, self._shelf(page)
        ask = "CHOOSE THE NEXT ORBIT" if view.offers[0] in waves.ORBITS else "CHOOSE AN UPGRADE"
        ask, colour = ("THE RUN IS WON", NAMED["gold"]) if self._won else (ask, INK)
        canvas.text(ask, (shelf.left, page.top + 26), 32, colour, bold=True)
        canvas.text(self._cleared(), (shelf.left + 1, page.top + 56), 16, mix(QUIET, INK, 0.5))
        draw_track(canvas, (shelf.right - 182, page.top + 24), 24, view)
        self._draw_condition(canvas, (shelf.right, page.top + 56))
        canvas.text("YOUR BUILD" * bool(self._build), (shelf.left, shelf.top - 13), 13, INK)
        if (boss := run.boss_of(run.wave + 1)) and not self._won:
            at = shelf.right - 22, shelf.top - 21
            warning = f"{card_of(boss).name} is next".upper()
            canvas.text(warning, at, 14, DANGER, "right", bold=True)
            canvas.shape(boss_shape(boss), (shelf.right - 8, at[1]), 9, DANGER, math.pi / 2)

    def _cleared(self) -> str:
        run, boss = self._run, self._run.boss_of(self._run.wave)
        words = f"{wave_in_words(run).capitalize()} cleared"
        words = f"{card_of(boss).name} is down" if boss else words
        words += " unhurt" * (not boss and run.hits[-1:] == (0,))
        paid = (Happening.CLEARED, Happening.VICTORY)
        points = sum(event.points for event in self._view.events if event.what in paid)
        return f"{words}  ·  +{grouped(points)}" if points else words

    def _draw_condition(self, canvas: Canvas, right: tuple[float, float]) -> None:
        """What a pick may depend on, from the right: the fuel, the hull and the score."""
        view, (x, y) = self._view, right
        fuel, full = f"Δv {view.own_fuel:.1f}", min(view.defender.craft.full_hull, 10)
        x -= canvas.text(fuel, (x, y), 15, FUEL, "right", bold=True) + 12 + 16 * full
        lit = math.ceil(view.defender.hull * full / view.defender.craft.full_hull)
        draw_pips(canvas, FRect(x, y - 4, 16 * full, 8), lit, full, OWN)
        x -= canvas.text("HULL", (x - 8, y), 13, QUIET, "right") + 26
        canvas.text(grouped(view.score), (x, y), 18, BATTERY, "right", bold=True)
