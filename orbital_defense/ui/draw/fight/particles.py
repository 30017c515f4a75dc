"""Sparks, shards and shock rings. They live in the match's own frame, in metres and play time.

Each spray is thrown once, and where it is later is worked out from its age alone.
A place or a velocity here is a complex number: radial + along-track × i.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from orbital_defense.arrays import Floats, Points
from orbital_defense.ui.draw import streaks
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.palette import Colour

SPARK_WIDTH = 1.6
_MOST_SPRAYS = 14
_DRAG = 4.0  # per second, on what is thrown and not on its source's own motion
_BLUR_PLAY_S = 0.11  # of a spark's motion, that its streak shows


class Form(Enum):
    SPARKS = auto()
    SHARDS = auto()
    RING = auto()


@dataclass
class _Spray:
    form: Form
    colour: Colour
    place: complex
    velocity: complex
    reaches: Points  # where each piece would come to rest, from the source
    lives_play_s: Floats
    life_play_s: float
    age_play_s: float = 0.0


class Particles:
    def __init__(self) -> None:
        self._sprays: list[_Spray] = []
        self._chance = np.random.default_rng(0)

    def clear(self) -> None:
        self._sprays = []

    def emit(
        self,
        form: Form,
        source: tuple[complex, complex],
        colour: Colour,
        count: int,
        reach: float,
        life_play_s: float,
        jet: complex = 0j,
    ) -> None:
        """Particles fly from `source` out to about `reach` m from the point `jet` m away."""
        turn, far, life = self._chance.random((3, count))
        least = 0.78 if form is Form.RING else 0.25
        angles = (np.arange(count) + turn) * (math.tau / count)
        reaches = jet * far + reach * (least + (1 - least) * far) * np.exp(1j * angles)
        lives = life_play_s * (0.55 + 0.45 * life)
        self._sprays.append(_Spray(form, colour, *source, reaches, lives, life_play_s))
        del self._sprays[:-_MOST_SPRAYS]

    def advance(self, play_s: float) -> None:
        for spray in self._sprays:
            spray.age_play_s += play_s
        self._sprays = [x for x in self._sprays if x.age_play_s < x.life_play_s]

    def draw(self, canvas: Canvas, camera: Camera, brightest: float) -> None:
        for spray in self._sprays:
            age = spray.age_play_s + 0.03
            pace = math.exp(-_DRAG * age)
            living = spray.lives_play_s > age
            reaches, left = spray.reaches[living], 1 - age / spray.lives_play_s[living]
            heads = camera.spots(spray.place + spray.velocity * age + reaches * (1 - pace))
            if spray.form is Form.SHARDS:
                _draw_shards(canvas, camera, heads, reaches, left, spray)
                continue
            stretch = 0.3j * (1 - pace) if spray.form is Form.RING else pace * _DRAG * _BLUR_PLAY_S
            light = np.minimum(left * 1.5, brightest)
            streaks.draw(
                canvas, heads, camera.vectors(reaches * stretch), light, spray.colour, SPARK_WIDTH
            )


def _draw_shards(
    canvas: Canvas, camera: Camera, heads: Points, reaches: Points, left: Floats, spray: _Spray
) -> None:
    for head, reach, alpha in zip(heads.tolist(), reaches.tolist(), left.tolist(), strict=True):
        spin = reach.real + spray.age_play_s * (reach.imag % 12 - 6)
        size = (4.0 if reach.real % 2 < 1 else 6.5) * camera.craft_size
        angle = round(spin * 4) * math.tau / 24  # few enough turns to stay cached
        canvas.shape("shard", (head.real, head.imag), size, spray.colour, angle, 2.5 * alpha)
