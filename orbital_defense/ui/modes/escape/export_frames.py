"""A replay's transfers as frames, for exports."""

from collections.abc import Iterator

import pygame

from orbital_defense.errors import BadInput
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.match.modes.escape.prologue import chase_in
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.modes.escape.layout import draw_frame
from orbital_defense.ui.modes.escape.pursuit import Pursuit
from orbital_defense.ui.play.mode_screens import NOTHING_TO_SHOW

_LAST_LOOK_S = 1.5


def pursuit_in(replay: Replay) -> Pursuit:
    chase = chase_in(replay.header.prologue)
    if chase is None:
        raise BadInput(NOTHING_TO_SHOW)
    return Pursuit(chase, replay.header.attacker)


def last_picture(replay: Replay, canvas: Canvas) -> pygame.Surface:
    pursuit = pursuit_in(replay)
    return _frame(canvas, replay, pursuit, pursuit.length_s)


def transfer_frames(
    replay: Replay, canvas: Canvas, stride: int, at_play_s: float, seconds: float | None
) -> tuple[int, Iterator[pygame.Surface]]:
    """How many there are, and the frames. A clip of part of a fight has none."""
    part = at_play_s or seconds is not None
    if replay.has_fight and (part or not chase_in(replay.header.prologue)):
        return 0, iter(())
    pursuit = pursuit_in(replay)
    whole_s = pursuit.length_s + _LAST_LOOK_S
    span = range(0, max(ticks(whole_s if seconds is None else min(seconds, whole_s)), 1), stride)
    return len(span), (_frame(canvas, replay, pursuit, tick / TICKS_PER_PLAY_S) for tick in span)


def _frame(canvas: Canvas, replay: Replay, pursuit: Pursuit, age_s: float) -> pygame.Surface:
    heading, colour = pursuit.heading(age_s)
    parts = draw_frame(canvas, heading, replay.header.level_name, pursuit.line(age_s), colour)
    # There are no buttons here, so the picture takes their room.
    picture, cost_table = (
        parts.picture.union(parts.dials),
        parts.cost_table.move_to(bottom=parts.chart.bottom),
    )
    pursuit.draw(canvas, parts._replace(picture=picture, cost_table=cost_table), age_s)
    return canvas.surface
