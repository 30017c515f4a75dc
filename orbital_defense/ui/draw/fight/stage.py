"""Draws a match. Live play, the title screen, replays and exports all go through here."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from pygame import FRect

from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.orbit import mean_motion
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.prompts import Prompt, prompts
from orbital_defense.store.settings import Settings
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight import ward
from orbital_defense.ui.draw.fight.bursts import Bursts
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.captions import add_captions
from orbital_defense.ui.draw.fight.craft import Craft
from orbital_defense.ui.draw.fight.cues import draw_cues
from orbital_defense.ui.draw.fight.depots import Marks, draw_loops
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.field import draw_field
from orbital_defense.ui.draw.fight.forcing import Forcing
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.jolts import Jolts
from orbital_defense.ui.draw.fight.markers import draw_markers
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.paths import draw_paths
from orbital_defense.ui.draw.fight.pop_ups import PopUps
from orbital_defense.ui.draw.fight.prediction import Lookout
from orbital_defense.ui.draw.fight.tells import draw_tells
from orbital_defense.ui.draw.fight.trails import Trails
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.sky.backdrop import Backdrop, backdrop

Overlay: TypeAlias = Callable[[Canvas, Moment, Labels], None]

_LOW_ORBIT_N = mean_motion(500e3)  # the ground passes more slowly under a higher orbit
_SLOT = -1  # as the camera's subject


class Stage:
    def __init__(self, view: View, hud: Hud | None = None, *, cues: bool = True) -> None:
        self.view, self.hud = view, hud
        self.cues = cues  # without them it is scenery: no markers, prompts or numbers
        self.captions = True  # the cues are also given in words
        self.minds: Mapping[int, Mind] = {}
        self.camera = Camera()
        self.calm = False  # nothing flashes or flickers
        self.still = False  # no dust, the view never shakes, and the Earth and the stars keep still
        self.reserved: list[FRect] = []  # kept clear of labels and markers
        self.effects, self._trails = Effects(), Trails()
        self._marks, self._lookout, self._labels = Marks(), Lookout(), Labels()
        self._begin(view)

    def _begin(self, view: View) -> None:
        self._craft, self._bursts, self._forcing = Craft(), Bursts(), Forcing()
        self._jolts, self._pop_ups = Jolts(), PopUps()
        self._prompts: list[Prompt] | None = None  # worked out when first wanted
        self._craft.turn(view)
        self._bursts.see(view)

    def suit(self, settings: Settings) -> None:
        self.calm, self.still = settings.reduced_flashing, settings.reduced_motion

    def see(self, view: View, minds: Mapping[int, Mind]) -> None:
        """Take in the next tick."""
        self.view, self.minds, self._prompts = view, minds, None
        self._craft.turn(view)
        self._trails.see(view)
        self.effects.see(view, minds)
        if view.events:
            self._bursts.see(view)
            self._jolts.see(view)
            for event in view.events:
                self._pop_ups.see(view, event)

    def jump(
        self, view: View, minds: Mapping[int, Mind], view_at: Callable[[int], View] | None = None
    ) -> None:
        """Cut to any tick. Given the earlier ones, the craft keep their ribbons."""
        self.view, self.minds = view, minds
        self.effects.clear()
        self._trails.jump(view, view_at)
        self._begin(view)

    def advance(self, play_s: float, wall_s: float) -> None:
        for part in (self.effects, self._trails, self._bursts, self._pop_ups):
            part.advance(play_s)
        self._jolts.advance(wall_s)
        self.camera.ease(wall_s)
        if self.cues:
            ringed = [prompt.row for prompt in self._prompted() if prompt.ringed]
            view = self.view
            self._forcing.assess(view, ringed if view.own_body.burst else view.roster.attackers)

    def draw(
        self,
        canvas: Canvas,
        blend: float = 1.0,
        overlays: Sequence[Overlay] = (),
        frame: FRect | None = None,
    ) -> None:
        """`blend` is how far the frame is from the last tick to this one.

        Given a `frame`, it draws there alone, and with no sky.
        """
        moment = self._moment(frame or canvas.rect, blend)
        sky = None if frame else backdrop(canvas.surface.size)
        if sky:
            self._draw_sky(canvas, moment, sky)
        with canvas.clipped(self.camera.frame):
            if canvas.dust and not self.still:
                self.effects.dust.draw(canvas, self.camera, self.view.conditions.n, sky)
            draw_loops(canvas, moment)
            draw_field(canvas, moment)
            ward.draw_orbit(canvas, moment)
            self._trails.draw(canvas, moment)
            self.effects.draw(canvas, moment)
            draw_paths(canvas, moment, self._labels if self.cues else None)
            for overlay in overlays:
                overlay(canvas, moment, self._labels)
            self._bursts.draw(canvas, moment)
            self._craft.draw(canvas, moment)
            if self.cues:
                self._draw_cues(canvas, moment)
            if not self.calm:
                self._jolts.draw_edge(canvas)
        if self.hud:
            self.hud.draw(canvas, self.view, captions=self.captions)

    def _prompted(self) -> list[Prompt]:
        if self._prompts is None:
            self._prompts = prompts(self.view, self.minds)
        return self._prompts

    def _moment(self, frame: FRect, blend: float) -> Moment:
        view, camera = self.view, self.camera
        # A tick is short enough that its path is straight, so there is no need to keep the last.
        back_orbit_s = (1 - blend) * TICK_ORBIT_S if view.tick else 0.0
        positions = np.ascontiguousarray(view.states[:, :2] - view.states[:, 3:5] * back_orbit_s)
        places = positions.view(np.complex128).ravel().tolist()
        x, y, _, vx, vy, _ = view.slot.tolist()
        slot = complex(x, y) - complex(vx, vy) * back_orbit_s
        offset = (0.0, 0.0) if self.still else self._jolts.offset
        if camera.pinned:
            camera.aim(frame, _SLOT, self._pin(frame, slot, places), offset)
        else:
            subject = camera.follows if camera.follows in view.roster.row else view.seat
            camera.aim(frame, subject, places[view.roster.row[subject]], offset)
        return Moment(
            view,
            self.minds,
            camera,
            (view.tick - back_orbit_s / TICK_ORBIT_S) / TICKS_PER_PLAY_S,
            places,
            camera.points(positions),
            camera.point_of(slot),
            self.calm,
            self.still,
            self.captions,
            *self._lookout.find(view),
            self._marks.find(view) if self.cues else [],
            self._prompted() if self.cues else [],
        )

    def _pin(self, frame: FRect, slot: complex, places: Sequence[complex]) -> complex:
        """What a pinned view looks at."""
        return slot

    def _draw_sky(self, canvas: Canvas, moment: Moment, sky: Backdrop) -> None:
        conditions = self.view.conditions
        at, play_s = (0j, 0.0) if self.still else (self.camera.at, moment.play_s)
        sky.draw(
            canvas.surface,
            play_s * conditions.n / _LOW_ORBIT_N,
            conditions.sun_angle(moment.play_s * TICKS_PER_PLAY_S),
            conditions.shadow_half_angle,
            (at.real, at.imag),
            conditions.altitude_km,
        )

    def _draw_cues(self, canvas: Canvas, moment: Moment) -> None:
        frame, hud = self.camera.frame, self.hud
        taken = [*self.reserved, *(hud.boxes(frame, self.view, self.captions) if hud else ())]
        own = FRect(0, 0, 52, 30).move_to(center=moment.own_point)
        self._pop_ups.draw(canvas, self.camera, own.inflate(24, 50), still=self.still)
        ward.draw_hunters(canvas, moment)
        draw_tells(canvas, moment, self._forcing)
        draw_markers(canvas, moment, self._labels, taken)
        if self.captions:
            add_captions(moment, self._labels, self._forcing)
        taken += draw_cues(canvas, moment, self._forcing)
        self._labels.draw(canvas, frame, [*taken, own])
