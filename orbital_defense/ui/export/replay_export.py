"""A replay as a picture, an animation or a video. It needs no display."""

from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path

import pygame

from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.export.ffmpeg import Ffmpeg
from orbital_defense.ui.export.film import blank
from orbital_defense.ui.play.mode_screens import screens_of_replay
from orbital_defense.ui.replay.playback import Playback

_SIZES = {".png": (1280, 720), ".mp4": (1280, 720), ".gif": (800, 450)}
_TICKS_A_FRAME = {".png": 1, ".mp4": 1, ".gif": 3}
_RUN_UP_TICKS = ticks(1.0)  # so that plumes and sparks are already flying in the first frame
_LAST_LOOK_TICKS = ticks(1.0)  # at the end of the run, for its last burst


def export(
    replay: Replay,
    out: Path,
    at_play_s: float,
    seconds: float | None,
    size: tuple[int, int] | None,
    progress: Callable[[int, int], None],
) -> None:
    kind, screens = out.suffix.casefold(), screens_of_replay(replay)
    size, stride = size or _SIZES[kind], _TICKS_A_FRAME[kind]
    if kind == ".png":
        tick = ticks(at_play_s)
        picture = next(_frames(replay, size, range(tick, tick + 1))) if replay.has_fight else None
        picture = picture or screens.picture(replay, blank(size))
        with out.open("wb") as file:
            pygame.image.save(picture, file, "png")
        return

    ffmpeg = Ffmpeg()
    first, end = ticks(at_play_s), replay.ticks + _LAST_LOOK_TICKS
    if seconds is not None:
        end = min(first + max(ticks(seconds), 1), end)
    span = range(first, end, stride) if replay.has_fight else range(0)
    leading, lead_in = screens.lead_in(replay, blank(size), stride, at_play_s, seconds)

    def frames() -> Iterator[pygame.Surface]:
        for done, frame in enumerate(chain(lead_in, _frames(replay, size, span)), 1):
            yield frame
            progress(done, leading + len(span))

    write = ffmpeg.write_mp4 if kind == ".mp4" else ffmpeg.write_gif
    write(out, frames(), size, TICKS_PER_PLAY_S // stride)


def _frames(replay: Replay, size: tuple[int, int], span: range) -> Iterator[pygame.Surface]:
    if not span:
        return
    canvas, tick = blank(size), max(0, span.start - _RUN_UP_TICKS)
    stage = Playback(replay, tick).stage
    for wanted in span:
        while tick < wanted:
            tick += 1
            if tick <= replay.ticks:
                stage.see(replay.view_at(tick), replay.minds_at(tick))
            stage.advance(1 / TICKS_PER_PLAY_S, 1 / TICKS_PER_PLAY_S)
        stage.draw(canvas)
        yield canvas.surface
