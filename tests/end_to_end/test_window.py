"""The real program in a real X window, with real key presses. It is seen through its replays."""

import io
import os
import re
import subprocess
import sys
import time

import numpy as np
import pygame
import pytest

from orbital_defense.store.levels import catalogue
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.draw.palette import FUEL, OWN
from tests.end_to_end.needs import needs

PATIENCE_S = 60
PHYSICAL_W = "25"  # an X keycode


def eventually(look):
    deadline = time.monotonic() + PATIENCE_S
    while not (seen := look()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return seen


class Desktop:
    def __init__(self):
        server = ["Xvfb", "-displayfd", "1", "-screen", "0", "1440x810x24", "-nolisten", "tcp"]
        self.programs = [subprocess.Popen([*server, "-noreset"], stdout=subprocess.PIPE)]
        self.environment = os.environ | {"DISPLAY": f":{int(self.programs[0].stdout.readline())}"}
        for name in ("SDL_VIDEODRIVER", "WAYLAND_DISPLAY"):
            self.environment.pop(name, None)

    def run(self, *words):
        done = subprocess.run(words, env=self.environment, capture_output=True, timeout=PATIENCE_S)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def start(self, *words):
        self.programs.append(subprocess.Popen(words, env=self.environment))
        return self.programs[-1]

    def open_game(self, *words, program=("-m", "orbital_defense")):
        self.game = self.start(sys.executable, *program, *words)
        # SDL may replace its window once before the first frame, so wait for the game first.
        eventually(Library().entries if words else lambda: self.shows(OWN))
        found = self.run(
            "xdotool", "search", "--sync", "--onlyvisible", "--pid", str(self.game.pid)
        )
        self.window = found.split()[0].decode()
        self.run("xdotool", "mousemove", "0", "0", "windowfocus", "--sync", self.window)

    def keys(self, *keys):
        self.run("xdotool", "key", "--delay", "40", *keys)

    def shows(self, colour, least=300):
        """Whether that many pixels of the screen's upper part are just that colour."""
        picture = pygame.image.load(io.BytesIO(self.run("import", "-window", "root", "bmp3:-")))
        pixels = pygame.surfarray.array3d(picture)[:, : picture.height // 3].astype(int)
        return (np.abs(pixels - colour).max(axis=2) < 8).sum() >= least

    def size(self):
        geometry = self.run("xdotool", "getwindowgeometry", self.window).decode()
        return tuple(map(int, re.search(r"Geometry: (\d+)x(\d+)", geometry).groups()))


@pytest.fixture
def desktop(home):
    needs("Xvfb", "xdotool", "import", "display", "setxkbmap", "openbox")
    (home / "levels").mkdir(parents=True)
    (home / "levels" / "short.toml").write_text(
        'format = 1\nname = "Short"\nduration_s = 4\n[[debris]]\nposition = [0, 300]'
    )
    desktop = Desktop()
    yield desktop
    for program in reversed(desktop.programs):
        program.terminate()
        with program:
            program.wait(PATIENCE_S)


def finished_run():
    return next(
        (
            Replay(x.path)
            for x in Library().entries()
            if x.summary and not x.problem and not x.in_progress
        ),
        None,
    )


def commands(replay):
    return [replay.commands_from(tick)[0] for tick in range(replay.ticks)]


def test_keys_go_from_the_title_to_the_results_and_round_again(desktop):
    desktop.open_game()
    campaign = [x for x in catalogue().levels if x.level.mode == "campaign"]
    desktop.keys("Down", "Down", "Return", *["Down"] * (len(campaign) - 1), "Return")
    desktop.run("xdotool", "keydown", "Up", "keydown", "space")
    replay = eventually(finished_run)
    desktop.run("xdotool", "keyup", "Up", "keyup", "space")
    assert (replay.header.level_id, replay.summary.outcome) == ("short", "won")
    assert replay.summary.delta_v > 0.5
    assert any(command.lock for command in commands(replay))

    eventually(lambda: desktop.shows(FUEL, 600))  # the verdict
    time.sleep(0.5)
    desktop.keys("Return")
    eventually(lambda: len(Library().entries()) == 2)
    desktop.keys("Escape", "Up", "Return", "Escape", "Escape", "Return")
    assert desktop.game.wait(PATIENCE_S) == 0


def test_on_azerty_the_keys_stay_where_they_are_and_losing_the_focus_lets_go(desktop):
    desktop.run("setxkbmap", "fr")
    desktop.start("display", "rose:")  # with the focus on the root, keys would follow the pointer
    other = desktop.run("xdotool", "search", "--sync", "--onlyvisible", "--class", "display")
    desktop.open_game("play", "short")
    desktop.run("xdotool", "keydown", PHYSICAL_W)
    time.sleep(0.5)
    desktop.run("xdotool", "windowfocus", other.split()[0].decode())
    time.sleep(0.6)
    desktop.run("xdotool", "keyup", PHYSICAL_W, "windowfocus", "--sync", desktop.window)
    time.sleep(0.3)
    assert not finished_run()
    desktop.keys("Return")
    thrusts = [command.thrust for command in commands(eventually(finished_run))]
    assert set(thrusts) == {(1, 0), (0, 0)}
    assert thrusts[-1] == (0, 0)

    names = (
        "from orbital_defense.ui.app.launch import opened; print(opened().controls.name('thrust'))"
    )
    assert desktop.run(sys.executable, "-c", names).split()[-4:] == [b"Z", b"Q", b"S", b"D"]


def test_shift_and_the_middle_button_each_burst_once_however_long_they_are_held(desktop, home):
    (home / "levels" / "kick.toml").write_text(
        'format = 2\nname = "Kick"\nduration_s = 5\n[burst]\nrecharge_s = 0.1'
    )
    desktop.open_game("play", "kick")
    desktop.run("xdotool", "keydown", "Shift_L", "sleep", "0.9", "keyup", "Shift_L")
    desktop.run("xdotool", "mousemove", "--window", desktop.window, "200", "200")
    desktop.run("xdotool", "mousedown", "2", "sleep", "0.4", "mouseup", "2")
    assert eventually(finished_run).summary.bursts == 2


def test_fullscreen_and_back_leaves_a_window_of_the_same_size_that_can_be_resized(desktop):
    desktop.start("openbox")
    eventually(
        lambda: (
            subprocess.run(
                ["xdotool", "get_desktop"], env=desktop.environment, capture_output=True
            ).returncode
            == 0
        )
    )
    desktop.open_game()
    before = desktop.size()
    desktop.keys("F11")
    eventually(lambda: desktop.size() == (1440, 810))
    desktop.keys("alt+Return")
    eventually(lambda: desktop.size() == before)

    def resized():
        """Asked each time, since the game may not have finished putting its old size back."""
        desktop.run("xdotool", "windowsize", desktop.window, "900", "700")
        return desktop.shows(OWN) and desktop.size() == (900, 700)

    eventually(resized)


# Shows which presenter is in use, and loses the renderer at F9.
WATCHED = """
import sys, pygame
from pathlib import Path
from orbital_defense.cli import main
from orbital_defense.ui.app.window import GameWindow

see, present = GameWindow.see, GameWindow.present

def seen(window, event):
    lost = event.type == pygame.KEYDOWN and event.key == pygame.K_F9
    see(window, pygame.Event(pygame.RENDER_DEVICE_RESET) if lost else event)

def presented(window, canvas):
    present(window, canvas)
    Path(note, f"{type(window.presenter).__name__} {canvas.surface.width}").touch()

note, GameWindow.see, GameWindow.present = sys.argv.pop(), seen, presented
main()
"""


@pytest.mark.parametrize(("driver", "presenter"), [("opengl", "Accelerated"), ("", "Plain")])
def test_each_presenter_shows_the_game_and_a_lost_renderer_gives_way(
    desktop, tmp_path, driver, presenter
):
    """OpenGL is emulated here, so the game takes it only when told to."""
    if driver:
        desktop.environment["SDL_RENDER_DRIVER"] = driver
    desktop.open_game(program=("-c", WATCHED, str(tmp_path)))
    assert [x.name for x in tmp_path.glob("* *")] == [f"{presenter} 1280"]
    desktop.keys("F9")
    desktop.run("xdotool", "windowsize", desktop.window, "1000", "700")
    eventually((tmp_path / "Plain 1000").exists)
    eventually(lambda: desktop.shows(OWN))
    desktop.keys("Escape", "Return")
    assert desktop.game.wait(PATIENCE_S) == 0


# With so long an interval, the other thread runs only when the GIL is given up.
PRESENTING = """
import sys, threading, time
from orbital_defense.ui.app.launch import opened

def count():
    while True:
        turns.append(time.sleep(0.001))

window, turns = opened((640, 360)).window, []
canvas = window.canvas(1)
sys.setswitchinterval(1000)
threading.Thread(target=count, daemon=True).start()
for _ in range(30):
    window.present(canvas)
print(type(window.presenter).__name__, len(turns))
"""


def test_other_threads_run_while_a_frame_waits_for_the_display(desktop):
    desktop.environment["SDL_RENDER_DRIVER"] = "opengl"
    presenter, turns = desktop.run(sys.executable, "-c", PRESENTING).split()[-2:]
    assert presenter == b"Accelerated"
    assert int(turns) > 0
