"""A replay as a picture, or through the `video` extra's ffmpeg as an animation or a video."""

import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import TypeAlias

import pygame

from orbital_defense.errors import BadInput, extra
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.store.folders import scratch
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.export.film import blank
from orbital_defense.ui.play.mode_screens import screens_of_replay
from orbital_defense.ui.replay.playback import Playback

_SIZES = {".png": (1280, 720), ".mp4": (1280, 720), ".gif": (800, 450)}
_TICKS_A_FRAME = {".png": 1, ".mp4": 1, ".gif": 3}
_RUN_UP_TICKS = ticks(1.0)  # so that plumes and sparks are already flying in the first frame
_LAST_LOOK_TICKS = ticks(1.0)  # at the end of the run, for its last burst

Frames: TypeAlias = Iterable[pygame.Surface]

# Left untagged, ffmpeg would encode by BT.601 and players would decode by BT.709.
_FILTERS = "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709:out_range=tv"
_TAGS = "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709"
_H264 = (
    *("-vf", f"{_FILTERS},format=yuv420p,{_TAGS}", "-crf", "20"),
    *("-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709"),
    *("-preset", "veryfast", "-movflags", "+faststart"),
)
_LOSSLESS = ("-c:v", "libx264rgb", "-qp", "0", "-preset", "ultrafast")
_DITHERED = ("-lavfi", "paletteuse=dither=bayer:bayer_scale=5:diff_mode=rectangle")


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


class Ffmpeg:
    """A missing or failing ffmpeg is `BadInput`. `rate` is in frames a second."""

    def __init__(self) -> None:
        try:
            self._program = str(extra("imageio_ffmpeg", "video").get_ffmpeg_exe())
        except RuntimeError as error:
            raise BadInput(f"the video extra has no ffmpeg for this machine: {error}") from error

    def write_mp4(self, out: Path, frames: Frames, size: tuple[int, int], rate: int) -> None:
        self._run([*_piped(size, rate), *_H264, out.resolve()], frames)

    def write_gif(self, out: Path, frames: Frames, size: tuple[int, int], rate: int) -> None:
        """The palette comes from all the frames, which wait on disk so that memory stays flat."""
        out = out.resolve()
        with scratch(out.parent, ".mkv") as (clip, _), scratch(out.parent, ".png") as (palette, _):
            self._run([*_piped(size, rate), *_LOSSLESS, clip], frames)
            self._run(["-i", clip, "-vf", "palettegen=stats_mode=diff", "-update", "1", palette])
            self._run(["-i", clip, "-f", "png_pipe", "-i", palette, *_DITHERED, out])

    def _run(self, arguments: list[str | Path], frames: Frames = ()) -> None:
        command = [self._program, "-y", "-loglevel", "error", *arguments]
        with tempfile.TemporaryFile() as complaints:
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=complaints)
            assert process.stdin
            with suppress(OSError), process:  # it has stopped reading, and says why below
                for frame in frames:
                    process.stdin.write(pygame.image.tobytes(frame, "RGB"))
            if process.wait():
                complaints.seek(0)
                last_words = complaints.read().decode(errors="replace").strip().split("\n")[-1]
                raise BadInput(f"ffmpeg could not write the clip: {last_words}")


def _piped(size: tuple[int, int], rate: int) -> list[str]:
    shape = f"{size[0]}x{size[1]}"
    return ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", shape, "-r", str(rate), "-i", "-"]
