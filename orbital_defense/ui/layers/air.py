"""The air in the window: a gust's countdown, its front and its wash, and its part of the debrief.

A gust is drawn as one long cloud. Its head reaches the defender as it begins to blow, and its tail
as it ends. It only adds light, under every craft and rock, so it can hide none of them.
"""

import math
from functools import lru_cache
from typing import ClassVar

import numpy as np
import pygame
from pygame import FRect

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.level import Level
from orbital_defense.game.rules.air import AirState
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.store.world_assets import world_file
from orbital_defense.ui.draw import streaks
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.hud import Dashboard
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import INK, NAMED, Colour, dimmed, mix
from orbital_defense.ui.draw.sky.look import look_of
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.play.trace import Story, Symbol, from_slot
from orbital_defense.ui.sound.listener import Soundtrack

_GUST = NAMED["gust"]
_PIECE = 640  # the width of the cloud's head, and of each piece behind it
_EDGE = 230  # from the head's left to where it looks solid
_SPEED = 1700.0  # roughly, in layout units a second of play
_WASH, _CALM_WASH = 0.38, 0.22
_STREAKS = np.random.default_rng(2).random((4, 110))  # across, down, pace and light
_INTRODUCTION_PLAY_S = 16.0
_AFTERMATH_TICKS = ticks(3.0)  # a hit this soon after a gust is put down to it
_MOST_GUSTS = 100
_SYMBOL = Symbol("gust", lambda canvas, at: _draw_chevrons(canvas, at, 4, 2))


class AirLayer(Layer):
    def __init__(self, camera: Camera, effects: Effects) -> None:
        super().__init__(camera, effects)
        self._cloud = lru_cache(maxsize=1)(_cloud)  # so that it goes when the level does

    def draw_field(self, canvas: Canvas, moment: Moment) -> None:
        frame, colour = moment.camera.frame, look_of(moment.view.conditions.body).dust.colour
        air = AirState.of(moment.view)
        if not (air and air.gust_density):
            return
        size = math.ceil(_PIECE * canvas.unit), math.ceil(frame.height * canvas.unit)
        head, body, mirrored, tail = self._cloud(size, colour, _CALM_WASH if moment.calm else _WASH)
        if not (span := _span(air, moment)):
            return
        left, pairs = span
        shown = range(max(0, int((frame.left - left) // _PIECE)), 2 * pairs + 2)
        for number in shown[: int(frame.width // _PIECE) + 2]:
            piece = head if number == 0 else body if number % 2 else mirrored
            at = round(left * canvas.unit) + number * size[0], round(frame.top * canvas.unit)
            piece = tail if number > 2 * pairs else piece
            canvas.surface.blit(piece, at, None, pygame.BLEND_RGB_ADD)
        if not moment.still:
            right = left + (2 * pairs + 2) * _PIECE - _EDGE
            _draw_streaks(canvas, moment, left + _EDGE, right, mix(colour, INK, 0.35))

    def arrange(self, board: Dashboard, view: View) -> None:
        board.backed = True

    def annotate(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        """The countdown comes in with the front, and stops short of the defender."""
        air, view, frame = AirState.of(moment.view), moment.view, moment.camera.frame
        if not air or view.outcome or view.tick >= air.calm_tick:
            return
        wait_play_s = max(0, air.gust_tick - view.tick) / TICKS_PER_PLAY_S
        share = 1.0 if moment.still else min(wait_play_s / tuning.WARNING_PLAY_S, 1.0)
        far = frame.right - 120
        x, y = far - 0.45 * (far - frame.centerx) * (1 - share), frame.top + 0.7 * frame.height
        box = FRect(0, 0, 150 if wait_play_s else 126, 40).move_to(center=(x, y))
        canvas.panel(box, _GUST, alpha=0.8)
        _draw_chevrons(canvas, (box.left + 25, y - 2), 6, 3)
        canvas.text("GUST", (box.left + 50, y - 2), 22, _GUST, bold=True)
        if wait_play_s:
            canvas.counter(str(math.ceil(wait_play_s)), (box.right - 14, y - 2), 24, INK, "right")
            left = wait_play_s / tuning.WARNING_PLAY_S
        else:
            left = (air.calm_tick - view.tick) / max(air.calm_tick - air.gust_tick, 1)
        canvas.meter(FRect(box.left + 10, y + 13, box.width - 20, 2), min(left, 1.0), _GUST)
        if moment.captions or moment.play_s < _INTRODUCTION_PLAY_S:
            labels.add("gust", (x, y), 24, ["it blows things back, then down"], _GUST)


def _span(air: AirState, moment: Moment) -> tuple[float, int] | None:
    """Where the cloud begins, and how many pairs of pieces are between its head and its tail."""
    frame, own = moment.camera.frame, moment.own_point[0]
    since_play_s = moment.play_s - air.gust_tick / TICKS_PER_PLAY_S
    long_play_s = (air.calm_tick - air.gust_tick) / TICKS_PER_PLAY_S
    if long_play_s <= 0:
        return None
    if moment.still:
        if since_play_s >= long_play_s:
            return None
        return frame.right - _PIECE * 0.7 if since_play_s < 0 else frame.left - _PIECE, 4
    pairs = max(0, round(long_play_s * _SPEED / (2 * _PIECE) - 1))
    if since_play_s < 0:
        ahead = -since_play_s / tuning.WARNING_PLAY_S
        return own - _EDGE + ahead * (0.7 + 0.3 * ahead**6) * (frame.right - own + _EDGE), pairs
    length = (2 * pairs + 2) * _PIECE
    left = own - _EDGE - (length - 2 * _EDGE) * since_play_s / long_play_s
    return (left, pairs) if left + length > frame.left else None


def _cloud(size: tuple[int, int], colour: Colour, strength: float) -> list[pygame.Surface]:
    """The head, a piece, its mirror image and the tail, which join up in that order."""
    image = pygame.image.load(world_file("gust.jpg"))
    source = pygame.Surface(image.size, 0, 32)
    source.blit(image, (0, 0))
    red, green, blue = (x * (x / max(*colour, 1)) ** 0.8 * strength for x in colour)
    source.fill((int(red), int(green), int(blue)), None, pygame.BLEND_RGB_MULT)
    half = source.width // 2
    head, body = (
        pygame.transform.smoothscale(source.subsurface(x, 0, half, source.height), size)
        for x in (0, half)
    )
    return [head, body, *(pygame.transform.flip(x, True, False) for x in (body, head))]


def _draw_streaks(canvas: Canvas, moment: Moment, left: float, right: float, tint: Colour) -> None:
    frame, (across, down, pace, light) = moment.camera.frame, _STREAKS
    xs = frame.left + (across - (0.9 + pace) * moment.play_s) % 1 * (frame.width + 70) - 70
    light = (0.3 + 0.5 * light) * (np.minimum(xs - left, right - xs) / 120 + 0.5).clip(0, 1)
    heads = (xs + 1j * (frame.top + down * frame.height))[light > 0]
    light = light[light > 0] * (0.6 if moment.calm else 1.0)
    streaks.draw(canvas, heads, np.full(len(heads), -68 + 0j), light, tint)


def _draw_chevrons(canvas: Canvas, at: Point, size: float, count: int) -> None:
    for number in range(count):
        x, y = at[0] + size * 1.4 * (number - (count - 1) / 2) - size / 2, at[1]
        for side in (-1, 1):
            colour = dimmed(_GUST, 1 - 0.2 * number)
            canvas.line((x, y), (x + size, y + side * size), colour, size / 3)


class AirSoundtrack(Soundtrack):
    carries = Happening.GUST_WARNING, Happening.GUST


class AirStory(Story):
    rank = -1
    symbols: ClassVar = {Happening.GUST: _SYMBOL}

    def __init__(self, level: Level) -> None:
        super().__init__(level)
        self._gusts: list[complex] = []  # where the defender was, from the slot
        self._blown_into_harm = False  # at the last hit

    def note(self, view: View, event: Event) -> None:
        air = AirState.of(view)
        if event.what is Happening.GUST:
            self._gusts = [*self._gusts[-_MOST_GUSTS:], from_slot(view, view.seat)]
        elif air and event.what is Happening.HIT and event.seat == view.seat:
            lately = 0 < air.gust_tick <= view.tick < air.calm_tick + _AFTERMATH_TICKS
            self._blown_into_harm = lately and event.body.kind is Kind.DEBRIS

    def tip(self, view: View, summary: Summary, controls: Controls) -> str | None:
        if view.outcome is Outcome.DESTROYED and self._blown_into_harm:
            return "A gust sweeps rocks back, then down. Get out of their way during the countdown."
        return None

    def draw_over_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        for spot in (slot + place * turn for place in self._gusts):
            _SYMBOL.draw(canvas, (spot.real, spot.imag))
