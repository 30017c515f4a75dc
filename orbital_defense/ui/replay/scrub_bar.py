"""A replay's timeline, to click, drag or step along: its fuel, its eclipses and its marks."""

from dataclasses import dataclass

import numpy as np
from pygame import FRect

from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.text import clock
from orbital_defense.ui.draw import streaks
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import FUEL, INK, OWN, PANEL, QUIET, dimmed
from orbital_defense.ui.play import plots
from orbital_defense.ui.replay.playback import Playback
from orbital_defense.ui.widgets.buttons import Widget

_SEEK_TICKS = ticks(2.0)
_MOST_MARKS, _MOST_SAMPLES = 160, 400


@dataclass
class ScrubBar(Widget):
    playback: Playback

    @property
    def track(self) -> FRect:
        return FRect(self.box.left + 66, self.box.bottom - 9, self.box.width - 132, 3)

    def select(self) -> bool:
        self.playback.toggle()
        return True

    def adjust(self, step: int) -> bool:
        playback = self.playback
        playback.seek(playback.tick + step * (_SEEK_TICKS if playback.playing else 1))
        return True

    def click(self, x: float) -> bool:
        share = (x - self.track.left) / self.track.width
        self.playback.seek(round(share * self.playback.replay.ticks))
        return True

    def draw(self, canvas: Canvas, lit: float) -> None:
        track, replay, tick = self.track, self.playback.replay, self.playback.tick
        y, colour = track.centery - 4, OWN if lit > 0.5 else INK
        canvas.counter(clock(tick / TICKS_PER_PLAY_S), (track.left - 12, y), 18, colour, "right")
        canvas.text(clock(replay.ticks / TICKS_PER_PLAY_S), (track.right + 12, y), 15, QUIET)
        story = FRect(track.left, self.box.top + 2, track.width, track.top - self.box.top - 2)
        canvas.kept(story, self._paint_story, ("story", replay.header, replay.ticks))
        share = tick / max(replay.ticks, 1)
        canvas.meter(track, share, dimmed(OWN, 0.6 + 0.4 * lit))
        head = track.left + track.width * share, track.centery
        if track.width * share > 68:
            streaks.draw_one(canvas, head, 68, 1.0, OWN, 6)
        canvas.block(FRect(head[0] - 0.5, story.top, 1, story.height), colour)
        canvas.glow(head, 22, dimmed(OWN, 0.4 + 0.6 * lit))
        canvas.circle(head, 4 + 2 * lit, INK, 0)

    def _paint_story(self, easel: Canvas) -> None:
        replay, box = self.playback.replay, easel.rect
        track, last = replay.track, max(replay.ticks, 1)
        easel.block(box, PANEL)
        plots.draw_eclipses(easel, box, replay.header.conditions, replay.ticks)
        if len(track.ticks) > 1:
            some = slice(None, None, len(track.ticks) // _MOST_SAMPLES + 1)
            levels = track.fuel[some] / np.maximum(track.fuel.max(), 0.1)
            line = plots.draw_area(easel, box.inflate(0, -2), track.ticks[some] / last, levels)
            easel.curve(line, dimmed(FUEL, 0.45))
        for mark in replay.marks[:: len(replay.marks) // _MOST_MARKS + 1]:
            x = min(max(box.width * mark.tick / last, 6), box.width - 6)
            plots.draw_mark(easel, mark.what, (x, box.centery + 3), self.playback.symbols)
