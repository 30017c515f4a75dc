"""Starting on a machine that is not as it should be."""

import os
import subprocess
import sys

import pygame
import pytest

from orbital_defense.store.replay.library import Library
from orbital_defense.ui.app import launch as launching
from orbital_defense.ui.draw import lettering
from orbital_defense.ui.draw.palette import INK
from tests.cli.terminal import run
from tests.scenes import CLOSE_PASS


def python(*words, drop=(), **more):
    environment = {key: value for key, value in os.environ.items() if key not in drop} | more
    return subprocess.run([sys.executable, *words], env=environment, capture_output=True, text=True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
def test_with_no_display_it_exits_2_and_points_to_sim():
    gone = ("SDL_VIDEODRIVER", "DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR")
    ran = python("-m", "orbital_defense", drop=gone)
    assert (ran.returncode, ran.stdout) == (2, "")
    assert "no display" in ran.stderr
    assert "orbital-defense sim" in ran.stderr


def test_pygame_installed_over_pygame_ce_is_named_with_the_mend(monkeypatch):
    monkeypatch.delattr(pygame, "IS_CE")
    ran = run("play")
    assert ran.status == 2
    assert "pip uninstall -y pygame pygame-ce" in ran.err


def test_with_no_audio_device_and_a_home_in_another_script_it_plays(tmp_path):
    script = (
        "from tests.ui.driver import Driver\n"
        "game = Driver().tap('down', 'return').down('w', 'space').wait(1)\n"
        "print(game.screen, game.view.tick > 50, game.notices)\n"
        "game.close()"
    )
    home = tmp_path / "дом 家"
    ran = python("-c", script, SDL_AUDIODRIVER="no-such-driver", ORBITAL_DEFENSE_HOME=str(home))
    assert (ran.stdout.split()[-2:], ran.stderr) == (["Play", "True"], "")
    assert len(list(home.glob("replays/*.odr"))) == 1


def test_the_first_frame_waits_for_no_slow_import():
    script = (
        "import sys\nfrom orbital_defense.ui.app.launch import opened\nopened()\n"
        "heavy = 'scipy highspy typer rich sqlite3 fontpkg'.split();"
        "print(*[x for x in heavy if x in sys.modules])"
    )
    ran = python("-c", script)
    assert (ran.returncode, ran.stdout.strip()) == (0, "")


def test_a_corrupt_settings_file_is_kept_and_said_once(launch, home):
    home.mkdir()
    (home / "settings.toml").write_text("music_volume = = 3")
    assert "settings.bad-1.toml" in launch().notices
    assert (home / "settings.bad-1.toml").read_text() == "music_volume = = 3"
    assert launch().notices == ""


def test_play_starts_the_level_on_the_terms_given(launch, monkeypatch):
    game = launch()
    monkeypatch.setattr(launching, "opened", lambda: game.app)
    monkeypatch.setattr(game.app, "run", lambda: None)
    game.app.change(attacker="pd", difficulty="easy")
    assert (
        run("play", CLOSE_PASS, "--difficulty", "hard", "--attacker", "nash", "--seed", 7).status
        == 0
    )
    setup = game.scene.match.world.setup
    assert (setup.level.name, setup.difficulty, setup.attacker, setup.seed) == (
        "Close Pass",
        "hard",
        "nash",
        7,
    )
    assert run("play", "--attacker", "mixed").status == 0
    setup = game.scene.match.world.setup
    assert (setup.level_id, setup.difficulty, setup.attacker) == ("first-light", "easy", None)


def test_play_starts_a_level_under_the_first_rules_when_asked(launch, monkeypatch):
    game = launch()
    monkeypatch.setattr(launching, "opened", lambda: game.app)
    monkeypatch.setattr(game.app, "run", lambda: None)
    assert run("play", "hounds@1").status == 0
    assert game.scene.match.world.setup.level.format == 1
    assert "FIRST RULES" in game.words()
    assert "burst" not in game.words()
    assert run("play").status == 0
    setup = game.scene.match.world.setup
    assert (setup.level_id, setup.level.format) == ("hounds", 2)
    assert "FIRST RULES" not in game.words()


def test_letters_that_the_font_lacks_are_not_drawn_as_boxes():
    def pixels(text):
        return pygame.image.tobytes(lettering.lettered(text, 20, INK, False), "RGBA")

    assert pixels("Ж") != pixels("Д")
    assert pixels("a\0b") == pixels("a b")


def test_play_alone_resumes_the_level_that_next_led_to(launch, monkeypatch):
    game = launch()
    monkeypatch.setattr(launching, "opened", lambda: game.app)
    monkeypatch.setattr(game.app, "run", lambda: None)
    first, second, *_ = game.app.career.of_mode("campaign")
    assert run("play", first.id, "--difficulty", "hard").status == 0
    game.scene.match.world.defenders[0].hull = 0
    game.wait(3, until=lambda: game.screen == "Debrief").wait(0.6).choose("Next")
    assert (game.scene.options.listed, game.scene.options.difficulty) == (second, "hard")
    assert run("play").status == 0
    assert game.scene.options.listed == second


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signal")
def test_a_window_clears_old_drafts_and_files_its_run_whole_when_its_terminal_closes(home):
    home.mkdir()
    (draft := home / ".draft-0123456789ab.toml").write_text("half")
    script = (
        "import signal\nfrom orbital_defense.match.run import Run\n"
        "signal.signal(signal.SIGHUP, signal.SIG_DFL)\nadd = Run.add\n"
        "Run.add = lambda *given: (add(*given), signal.raise_signal(signal.SIGHUP))\n"
        "from orbital_defense.cli import main\nmain()"
    )
    ran = python("-c", script, "play", "first-light", "--defender", "hold")
    assert (ran.returncode, ran.stderr, draft.exists()) == (0, "", False)
    assert [filed.problem for filed in Library().entries()] == [None]
