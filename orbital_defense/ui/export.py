"""A replay as a picture, an animation or a video. It needs no display."""

import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

import pygame

from orbital_defense.errors import BadInput, extra
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.escape.footage import last_picture, transfer_frames
from orbital_defense.ui.film import blank
from orbital_defense.ui.playback import Playback

_SIZES = {".png": (1280, 720), ".mp4": (1280, 720), ".gif": (800, 450)}
_TICKS_A_FRAME = {".png": 1, ".mp4": 1, ".gif": 3}
_RUN_UP_TICKS = ticks(1.0)  # so that plumes and sparks are already flying in the first frame
_LAST_LOOK_TICKS = ticks(1.0)  # at the end of the run, for its last burst
_H264 = ("-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", "-pix_fmt", "yuv420p", "-crf", "20")
_LOSSLESS = ("-c:v", "libx264rgb", "-qp", "0", "-preset", "ultrafast")


def export(
    replay: Replay,
    out: Path,
    at_play_s: float,
    seconds: float | None,
    size: tuple[int, int] | None,
    progress: Callable[[int, int], None],
) -> None:
    kind = out.suffix.casefold()
    size, stride = size or _SIZES[kind], _TICKS_A_FRAME[kind]
    if kind == ".png":
        tick = ticks(at_play_s)
        picture = next(_frames(replay, size, range(tick, tick + 1))) if replay.has_fight else None
        picture = picture or last_picture(replay, blank(size))
        with out.open("wb") as file:
            pygame.image.save(picture, file, "png")
        return

    ffmpeg = [_ffmpeg(), "-y", "-loglevel", "error"]
    first, end = ticks(at_play_s), replay.ticks + _LAST_LOOK_TICKS
    span = range(
        first, end if seconds is None else min(first + max(ticks(seconds), 1), end), stride
    )
    leading, lead_in = transfer_frames(replay, blank(size), stride, at_play_s, seconds)
    span = span if replay.has_fight else range(0)
    rate, frames = (
        str(TICKS_PER_PLAY_S // stride),
        _counted(chain(lead_in, _frames(replay, size, span)), leading + len(span), progress),
    )
    raw = [
        *ffmpeg,
        "-f",
        "rawvideo",
        "-pix_fmt",
        "rgb24",
        "-s",
        "{}x{}".format(*size),
        "-r",
        rate,
        "-i",
        "-",
    ]
    if kind == ".mp4":
        _run(
            [*raw, *_H264, "-preset", "veryfast", "-movflags", "+faststart", str(out.resolve())],
            frames,
        )
        return
    # A GIF's palette comes from all of its frames. They wait on disk, so that memory stays flat.
    with tempfile.TemporaryDirectory() as folder:
        clip, palette = str(Path(folder) / "clip.mkv"), str(Path(folder) / "palette.png")
        _run([*raw, *_LOSSLESS, clip], frames)
        _run([*ffmpeg, "-i", clip, "-vf", "palettegen=stats_mode=diff", palette], iter(()))
        painted = ["-lavfi", "paletteuse=dither=bayer:bayer_scale=5:diff_mode=rectangle"]
        _run([*ffmpeg, "-i", clip, "-i", palette, *painted, str(out.resolve())], iter(()))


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


def _counted(
    frames: Iterator[pygame.Surface], total: int, progress: Callable[[int, int], None]
) -> Iterator[pygame.Surface]:
    for done, frame in enumerate(frames, 1):
        yield frame
        progress(done, total)


def _ffmpeg() -> str:
    try:
        return str(extra("imageio_ffmpeg", "video").get_ffmpeg_exe())
    except RuntimeError as error:
        raise BadInput(f"the video extra has no ffmpeg for this machine: {error}") from error


def _run(command: list[str], frames: Iterator[pygame.Surface]) -> None:
    with tempfile.TemporaryFile() as complaints:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=complaints)
        with suppress(BrokenPipeError), process:
            for frame in frames if process.stdin else ():
                process.stdin.write(pygame.image.tobytes(frame, "RGB"))  # type: ignore[union-attr]
        if process.wait():
            complaints.seek(0)
            last_words = complaints.read().decode(errors="replace").strip().split("\n")[-1]
            raise BadInput(f"ffmpeg could not write the clip: {last_words}")
