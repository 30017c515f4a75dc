"""Draws a match. Live play, the title screen, replays and exports all go through here."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from pygame import FRect

from orbital_defense.game.bodies import DEFENDER_ID
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.orbit import mean_motion
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.prompts import Prompt, prompts
from orbital_defense.store.settings import Settings
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.bursts import Bursts
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.craft import Craft
from orbital_defense.ui.draw.fight.cues import draw_cues
from orbital_defense.ui.draw.fight.depots import Marks, draw_loops
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.field import draw_field
from orbital_defense.ui.draw.fight.forcing import Forcing
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.paths import draw_paths
from orbital_defense.ui.draw.fight.tells import draw_tells
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.sky.backdrop import backdrop

Overlay: TypeAlias = Callable[[Canvas, Moment, Labels], None]

_LOW_ORBIT_N = mean_motion(500e3)  # the ground passes more slowly under a higher orbit
_SLOT = -1  # as the camera's subject


class Stage:
    def __init__(self, view: View, hud: Hud | None = None, *, captions: bool = True) -> None:
        self.view, self.hud, self.captions = view, hud, captions
        self.minds: Mapping[int, Mind] = {}
        self.camera = Camera()
        self.calm = False  # nothing flashes or flickers
        self.still = False  # the view never shakes, and the Earth and the stars keep still
        self.reserved: list[FRect] = []  # kept clear of labels and markers
        self._craft, self._effects, self._bursts = Craft(), Effects(), Bursts()
        self._forcing, self._marks, self._labels = Forcing(), Marks(), Labels()
        self._prompts: list[Prompt] | None = None  # worked out when first wanted
        self._craft.turn(view)

    def suit(self, settings: Settings) -> None:
        self.calm, self.still = settings.reduced_flashing, settings.reduced_motion

    def see(self, view: View, minds: Mapping[int, Mind]) -> None:
        """Take in the next tick."""
        self.view, self.minds, self._prompts = view, minds, None
        self._craft.turn(view)
        self._effects.see(view, minds)
        self._bursts.see(view)

    def jump(self, view: View, minds: Mapping[int, Mind]) -> None:
        """Cut to any tick."""
        self.view, self.minds, self._craft = view, minds, Craft()
        self._craft.turn(view)
        self._effects.clear()
        self._forcing, self._bursts, self._prompts = Forcing(), Bursts(), None
        self._bursts.see(view)

    def advance(self, play_s: float, wall_s: float) -> None:
        self._effects.advance(play_s)
        self.camera.ease(wall_s)
        self._bursts.advance(play_s)
        if self.captions:
            ringed = [prompt.row for prompt in self._prompted() if prompt.ringed]
            view = self.view
            self._forcing.assess(view, ringed if view.defender.burst else view.roster.attackers)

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
        if frame is None:
            conditions = self.view.conditions
            up, along, play_s = (0, 0, 0) if self.still else (*self.camera.at, moment.play_s)
            sun = conditions.sun_angle(moment.play_s * TICKS_PER_PLAY_S)
            backdrop(canvas.surface.size).draw(
                canvas.surface,
                play_s * conditions.n / _LOW_ORBIT_N,
                sun,
                conditions.shadow_half_angle,
                (up, along),
            )
        with canvas.clipped(self.camera.frame):
            draw_loops(canvas, moment)
            draw_field(canvas, moment)
            draw_paths(canvas, moment, self._labels if self.captions else None)
            for overlay in overlays:
                overlay(canvas, moment, self._labels)
            self._effects.draw_behind(canvas, moment)
            self._bursts.draw(canvas, moment)
            self._craft.draw(canvas, moment)
            if self.captions:
                self._draw_captions(canvas, moment)
            self._effects.draw_over(canvas, moment, words=self.captions)
        if self.hud:
            self.hud.draw(canvas, self.view)

    def _prompted(self) -> list[Prompt]:
        if self._prompts is None:
            self._prompts = prompts(self.view, self.minds)
        return self._prompts

    def _moment(self, frame: FRect, blend: float) -> Moment:
        view, camera = self.view, self.camera
        # A tick is short enough that its path is straight, so there is no need to keep the last.
        back_orbit_s = (1 - blend) * TICK_ORBIT_S if view.tick else 0.0
        positions = view.states[:, :2] - view.states[:, 3:5] * back_orbit_s
        slot = view.slot[:2] - view.slot[3:5] * back_orbit_s
        shake = (0.0, 0.0) if self.still else self._effects.shake
        if camera.pinned:
            camera.aim(frame, _SLOT, slot, shake)
        else:
            subject = camera.follows if camera.follows in view.roster.row else DEFENDER_ID
            camera.aim(frame, subject, positions[view.roster.row[subject]], shake)
        play_s = (view.tick - back_orbit_s / TICK_ORBIT_S) / TICKS_PER_PLAY_S
        return Moment(
            view,
            self.minds,
            camera,
            play_s,
            camera.points(positions),
            camera.point(slot),
            self.calm,
            self.still,
            self._marks.find(view) if self.captions else [],
            self._prompted() if self.captions else [],
        )

    def _draw_captions(self, canvas: Canvas, moment: Moment) -> None:
        frame = self.camera.frame
        taken = [*self.reserved, *(self.hud.boxes(frame, self.view) if self.hud else ())]
        draw_tells(canvas, moment, self._labels, taken, self._forcing)
        taken += draw_cues(canvas, moment, self._forcing)
        taken.append(FRect(0, 0, 52, 30).move_to(center=moment.point(DEFENDER_ID)))
        self._labels.draw(canvas, frame, taken)
