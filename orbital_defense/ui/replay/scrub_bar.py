"""A replay's timeline, with its hits, kills and refills marked, to click, drag or step along."""

from dataclasses import dataclass

from pygame import FRect

from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.text import clock
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, OWN, QUIET
from orbital_defense.ui.play import plots
from orbital_defense.ui.replay.playback import Playback
from orbital_defense.ui.widgets.buttons import Widget

_SEEK_TICKS = ticks(2.0)
_MOST_MARKS = 160


@dataclass
class ScrubBar(Widget):
    playback: Playback

    @property
    def track(self) -> FRect:
        return FRect(self.box.left + 66, self.box.centery + 4, self.box.width - 132, 4)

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
        super().draw(canvas, lit)
        track, replay, tick = self.track, self.playback.replay, self.playback.tick
        pitch, y = track.width / max(replay.ticks, 1), self.box.centery
        canvas.counter(clock(tick / TICKS_PER_PLAY_S), (track.left - 12, y), 15, INK, "right")
        canvas.text(clock(replay.ticks / TICKS_PER_PLAY_S), (track.right + 12, y), 15, QUIET)
        canvas.meter(track, tick / max(replay.ticks, 1), OWN)
        for mark in replay.marks[:: len(replay.marks) // _MOST_MARKS + 1]:
            plots.draw_mark(canvas, mark.what, (track.left + pitch * mark.tick, track.top - 10))
        canvas.circle((track.left + pitch * tick, track.centery), 6, INK, 0)
