"""Draws a match. Live play, the title screen, replays and exports all go through here."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import TypeAlias, TypeVar, final

import numpy as np
from pygame import FRect

from orbital_defense.game.bodies import Body
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.view import Inbound, View
from orbital_defense.match.match import Match
from orbital_defense.orbit import mean_motion
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.prompts import Prompt, prompts
from orbital_defense.store.settings import Settings
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.craft import Bursts, Fleet
from orbital_defense.ui.draw.fight.cues import draw_cues
from orbital_defense.ui.draw.fight.depots import DepotMarks, draw_loops
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.field import draw_field
from orbital_defense.ui.draw.fight.hud import Dashboard, Hud
from orbital_defense.ui.draw.fight.jolts import Jolts
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.markers import draw_markers
from orbital_defense.ui.draw.fight.moment import Figure, Moment, usual_figure
from orbital_defense.ui.draw.fight.paths import draw_paths
from orbital_defense.ui.draw.fight.pop_ups import PopUps
from orbital_defense.ui.draw.fight.prediction import Forcing, Lookout
from orbital_defense.ui.draw.fight.reactions import USUAL, reaction_to
from orbital_defense.ui.draw.fight.swarm import Swarms
from orbital_defense.ui.draw.fight.tells import add_captions, draw_tells
from orbital_defense.ui.draw.fight.trails import CraftTrails
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.sky.backdrop import Backdrop, backdrop

Overlay: TypeAlias = Callable[[Canvas, Moment, Labels], None]

_LOW_ORBIT_N = mean_motion(500e3)  # the ground passes more slowly under a higher orbit
_SLOT = -1  # as the camera's subject
_MIND_TICKS = 5
_BURST_RUMBLE = 0.7, 0.1

L = TypeVar("L", bound=Layer)


@final
class Stage:
    """The stage draws what every fight has, and calls on a `Layer` for each rule in force."""

    def __init__(self, view: View, hud: Hud | None = None, *, cues: bool = True) -> None:
        self.view, self.hud = view, hud
        self.cues = cues  # without them it is scenery: no markers, prompts or numbers
        self.captions = True  # the cues are also given in words
        self.minds: Mapping[int, Mind] = {}
        self.camera = Camera()
        self.calm = False  # nothing flashes or flickers
        self.still = False  # no dust, the view never shakes, and the sky keeps still
        self.reserved: list[FRect] = []  # kept clear of labels and markers
        self.effects, self._trails = Effects(), CraftTrails()
        self._marks, self._lookout, self._labels = DepotMarks(), Lookout(), Labels()
        self.drop = 0.0  # the last frame's `Dashboard.drop`
        self.layers = [layer(self.camera, self.effects) for layer in Layer.in_force(view)]
        self._figure = lru_cache(maxsize=128)(partial(_figure, self.layers))
        self._scored = all(layer.scored for layer in self.layers)
        self._reactions = dict(USUAL)
        for layer in self.layers:
            self._reactions |= layer.reactions
        self._begin(view, None)

    def _begin(self, view: View, view_at: Callable[[int], View] | None) -> None:
        self._fleet, self._bursts, self._forcing = Fleet(self.layers), Bursts(), Forcing()
        self._jolts, self._pop_ups, self._swarms = Jolts(), PopUps(), Swarms()
        self._prompts: list[Prompt] | None = None  # worked out when first wanted
        self._fleet.turn(view)
        self._bursts.see(view)
        for layer in self.layers:
            layer.jump(view, view_at)

    def layer(self, kind: type[L]) -> L | None:
        return next((layer for layer in self.layers if isinstance(layer, kind)), None)

    def minds_in(self, match: Match) -> Mapping[int, Mind]:
        """The attackers' minds are not free, so a live match's are read twelve times a second."""
        tick = match.view.tick
        return match.minds() if tick % _MIND_TICKS == 0 or tick == 1 else self.minds

    @property
    def hit_stop_s(self) -> float:
        """How long to hold the present tick before the next."""
        reactions = (reaction_to(event, self._reactions) for event in self.view.events)
        return max((reaction.stop_frames for reaction in reactions), default=0) / 60

    @property
    def rumbles(self) -> list[tuple[float, float]]:
        """What the defender's pad feels at the present tick."""
        felt = (reaction_to(event, self._reactions).rumble for event in self.view.events)
        return [_BURST_RUMBLE] * (self.view.seat in self.view.bursts) + list(filter(None, felt))

    def suit(self, settings: Settings) -> None:
        self.calm, self.still = settings.reduced_flashing, settings.reduced_motion

    def see(self, view: View, minds: Mapping[int, Mind]) -> None:
        """Take in the next tick."""
        self.view, self.minds, self._prompts = view, minds, None
        for layer in self.layers if view.events else ():
            view = view._replace(events=tuple(layer.placed(view, x) for x in view.events))
        self._fleet.turn(view)
        self._trails.see(view)
        self.effects.see(view, minds, self._reactions)
        for layer in self.layers:
            layer.see(view, calm=self.calm)
        if view.events:
            self._bursts.see(view)
            self._swarms.see(view)
            self._jolts.see(view, self._reactions)
        for event in view.events:
            reaction = reaction_to(event, self._reactions)
            self._pop_ups.see(view, event, reaction, scored=self._scored)
            for layer in self.layers:
                layer.react(view, event)

    def jump(
        self, view: View, minds: Mapping[int, Mind], view_at: Callable[[int], View] | None = None
    ) -> None:
        """Cut to any tick. Given the earlier ones, the craft keep their ribbons."""
        self.view, self.minds = view, minds
        self.effects.clear()
        self._trails.jump(view, view_at)
        self._begin(view, view_at)

    def advance(self, play_s: float, wall_s: float) -> None:
        for part in (self.effects, self._trails, self._bursts, self._pop_ups, self._swarms):
            part.advance(play_s)
        self._jolts.advance(wall_s)
        self.camera.ease(wall_s)
        for layer in self.layers:
            layer.advance(play_s, wall_s)
        if self.cues:
            ringed = [prompt.row for prompt in self._prompted() if prompt.ringed]
            view = self.view
            ringed = [row for row in ringed if row in view.roster.solo]
            self._forcing.assess(view, ringed if view.own_body.burst else view.roster.solo)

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
        board = self._board(canvas.rect)
        sky = None if frame else backdrop(canvas.surface.size, self.view.conditions.body)
        if sky:
            self._draw_sky(canvas, moment, sky)
        with canvas.clipped(self.camera.frame):
            if canvas.dust and not self.still:
                self.effects.dust.draw(canvas, self.camera, self.view.conditions.n, sky)
            self._draw_under_craft(canvas, moment, overlays)
            self._swarms.draw(canvas, moment)
            self._fleet.draw(canvas, moment)
            if self.cues:
                self._draw_cues(canvas, moment, board.boxes() if board else [])
            if not self.calm:
                self._jolts.draw_edge(canvas)
        if board:
            board.draw(canvas)
            if self.effects.banner and not (self.view.outcome or self.view.offers):
                self.effects.banner.draw(canvas, self.view.tick, self.drop)

    def _board(self, frame: FRect) -> Dashboard | None:
        if not self.hud:
            return None
        board = Dashboard(self.hud, self.view, frame, gauges=self.captions)
        for layer in self.layers:
            layer.arrange(board, self.view)
        self.drop = board.drop
        return board

    def _draw_under_craft(
        self, canvas: Canvas, moment: Moment, overlays: Sequence[Overlay]
    ) -> None:
        labels = self._labels if self.cues else None
        draw_loops(canvas, moment)
        draw_field(canvas, moment, scored=self._scored)
        for layer in self.layers:
            layer.draw_field(canvas, moment)
        self._trails.draw(canvas, moment)
        self.effects.draw(canvas, moment)
        draw_paths(canvas, moment, labels)
        self.effects.shocks.draw(canvas, moment)
        for layer in self.layers:
            layer.draw(canvas, moment, labels)
        for overlay in overlays:
            overlay(canvas, moment, self._labels)
        for layer in self.layers if self.cues else ():
            layer.annotate(canvas, moment, self._labels)
        self._bursts.draw(canvas, moment)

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
            at = slot
            for layer in self.layers:
                at = layer.pin(frame, view, at, places, still=self.still)
            camera.aim(frame, _SLOT, at, offset)
        else:
            row = camera.followed_row(view)
            camera.aim(frame, view.roster.bodies[row].id, places[row], offset)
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
            self._figure,
            *self._lookout.find(view),
            self._marks.find(view) if self.cues else [],
            self._prompted() if self.cues else [],
        )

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

    def _draw_cues(self, canvas: Canvas, moment: Moment, instruments: list[FRect]) -> None:
        taken = [*self.reserved, *instruments]
        own = FRect(0, 0, 52, 30).move_to(center=moment.own_point)
        self._pop_ups.draw(canvas, self.camera, own.inflate(24, 50), still=self.still)
        for layer in self.layers:
            layer.draw_cues(canvas, moment)
        draw_tells(canvas, moment, self._forcing)
        draw_markers(canvas, moment, self._labels, taken, self.layers)
        if self.captions:
            add_captions(moment, self._labels, self._forcing)
        taken += draw_cues(canvas, moment, self._forcing)
        self._labels.draw(canvas, self.camera.frame, [*taken, own])


def _figure(layers: Sequence[Layer], body: Body | Inbound) -> Figure:
    return next(filter(None, (layer.figure(body) for layer in layers)), None) or usual_figure(body)
