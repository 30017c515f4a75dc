"""What only a real process shows: its whole output, and how it takes a signal."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pygame
import pytest
from imageio_ffmpeg import get_ffmpeg_exe

from orbital_defense.match.rerun import verify
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.export.ffmpeg import Ffmpeg
from tests.cli.terminal import run
from tests.match.bots import SENTRY
from tests.tapes import busy, saved

GAME = sys.executable, "-m", "orbital_defense"
signals = pytest.mark.skipif(sys.platform == "win32", reason="it cannot send these signals")


@pytest.mark.parametrize(
    "words",
    [
        "sim first-light --seconds 0.1",
        "replay saved.odr --export x.png --info --verify",
        "levels",
        "duel --attacker pd --defender hold --runs 4",
        "tournament --levels first-light --attackers pd --defenders idle --seeds 1 --seconds 0.1",
        "lab drift",
    ],
)
def test_with_json_the_output_is_one_value_and_nothing_else(tmp_path, monkeypatch, words):
    saved(tmp_path, busy().content)
    monkeypatch.delenv("PYGAME_HIDE_SUPPORT_PROMPT", raising=False)
    command = [*GAME, *words.split(), "--json"]
    assert json.loads(subprocess.check_output(command, cwd=tmp_path, timeout=120))


def stopped(words, ready, number):
    with subprocess.Popen([*GAME, *map(str, words)], stdout=subprocess.PIPE) as game:
        while not ready():
            assert game.poll() is None
            time.sleep(0.02)
        game.send_signal(number)
        return game.stdout.read(), game.wait()


@signals
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_sim_that_is_interrupted_is_a_stopped_run(tmp_path, number):
    level, file = tmp_path / "endless.toml", tmp_path / "run.odr"
    level.write_text('format = 1\nname = "Endless"')
    words = "sim", level, "--seconds", 80000, "--record", file, "--json"
    out, status = stopped(words, lambda: file.exists() and file.stat().st_size > 1500, number)
    assert (status, json.loads(out)["outcome"]) == (128 + number, "stopped")
    assert verify(Replay(file)).verified


@signals
def test_an_export_that_is_terminated_leaves_nothing_behind(tmp_path):
    file = saved(tmp_path, busy().content)
    words = "replay", file, "--export", tmp_path / "out" / "clip.mp4"
    _, status = stopped(
        words, lambda: any(x.stat().st_size for x in tmp_path.glob("out/.*")), signal.SIGTERM
    )
    assert (status, list(tmp_path.glob("out/*"))) == (143, [])


@pytest.mark.skipif(sys.platform != "linux", reason="only there can a name be any bytes")
def test_a_tournament_takes_files_whose_names_are_not_utf_8(tmp_path):
    level, bot = (tmp_path / os.fsdecode(name) for name in (b"caf\xe9.toml", b"caf\xe9.py"))
    level.write_text('format = 1\nname = "Short"\nduration_s = 0.1')
    bot.write_text(Path(SENTRY.rpartition(":")[0]).read_text())
    words = "--attackers", "pd", "--defenders", f"idle,{bot}:Sentry", "--seeds", 1, "--jobs", 1
    ran = run("tournament", "--levels", level, *words, "--out", tmp_path / "out", "--json")
    assert ran.status == 0
    assert "forfeit" not in "".join(x.read_text() for x in tmp_path.glob("out/*.jsonl"))


def test_an_mp4_is_tagged_and_keeps_its_colours(tmp_path):
    frame, out = pygame.Surface((64, 64)), tmp_path / "green.mp4"
    frame.fill((104, 255, 170))
    Ffmpeg().write_mp4(out, [frame] * 2, frame.size, 60)
    raw = "-vf", "scale=in_color_matrix=bt709", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"
    read = subprocess.run([get_ffmpeg_exe(), "-i", out, *raw], capture_output=True, check=True)
    assert b"yuv420p(tv, bt709" in read.stderr
    assert np.frombuffer(read.stdout, np.uint8)[:3] == pytest.approx([104, 255, 170], abs=3)
