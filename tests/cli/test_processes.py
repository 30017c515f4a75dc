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

from orbital_defense import stopping
from orbital_defense.match.rerun import verify
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.export.replay_export import Ffmpeg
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
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_sim_that_is_interrupted_is_a_stopped_run(tmp_path, name):
    number = getattr(signal, name)
    level, file = tmp_path / "endless.toml", tmp_path / "run.odr"
    level.write_text('format = 1\nname = "Endless"')
    words = "sim", level, "--seconds", 80000, "--record", file, "--json"
    out, status = stopped(words, lambda: file.exists() and file.stat().st_size > 1500, number)
    assert (status, json.loads(out)["outcome"]) == (128 + number, "stopped")
    assert verify(Replay(file)).verified


@signals
@pytest.mark.parametrize(("name", "clip"), [("SIGTERM", "clip.mp4"), ("SIGHUP", "clip.gif")])
def test_an_export_that_is_terminated_leaves_nothing_behind(tmp_path, name, clip):
    file, number = saved(tmp_path, busy().content), getattr(signal, name)
    words = "replay", file, "--export", tmp_path / "out" / clip
    _, status = stopped(
        words, lambda: any(x.stat().st_size for x in tmp_path.glob("out/.*")), number
    )
    assert (status, list(tmp_path.glob("out/*"))) == (128 + number, [])


@pytest.fixture
def usual_signals():
    """Each signal has a handler that fails the test, whatever the test's own parent ignores."""
    numbers = signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGXCPU
    before = {x: signal.signal(x, lambda *_: pytest.fail("it was not handled")) for x in numbers}
    yield
    for number, handler in before.items():
        signal.signal(number, handler)


@signals
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU"])
def test_each_signal_that_ends_a_process_unwinds_it(usual_signals, name):
    number = getattr(signal, name)
    with pytest.raises(SystemExit) as stop, stopping.handled(stopping.unwind):
        signal.raise_signal(number)
    assert stop.value.code == 128 + number


@signals
def test_a_closed_terminals_second_hang_up_does_not_cut_the_tidying_short(usual_signals):
    with stopping.handled(stopping.unwind):
        with stopping.put_off() as check:
            signal.raise_signal(signal.SIGHUP)
            signal.raise_signal(signal.SIGHUP)
        signal.raise_signal(signal.SIGHUP)
    with pytest.raises(stopping.Stopped):
        check()


@signals
def test_a_hang_up_is_ignored_under_nohup(usual_signals):
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    came = []
    with stopping.handled(came.append):
        signal.raise_signal(signal.SIGHUP)
    assert came == []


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
