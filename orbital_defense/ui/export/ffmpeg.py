"""The `video` extra's ffmpeg turns frames into a video or an animation."""

import subprocess
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

import pygame

from orbital_defense.errors import BadInput, extra
from orbital_defense.store.folders import scratch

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
