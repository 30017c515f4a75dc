import sys

import pygame
import pytest

from orbital_defense.match.rerun import verify
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.play.live import Play
from tests.cli.terminal import run
from tests.tapes import busy, saved


@pytest.fixture
def dialogs(launch, monkeypatch):
    shown = []
    monkeypatch.setattr(pygame.display, "message_box", lambda _, text, *a, **k: shown.append(text))
    return shown


def test_a_crash_in_play_says_what_happened_and_where_the_log_and_the_replay_are(
    dialogs, home, monkeypatch
):
    monkeypatch.setattr(Play, "draw", lambda play, _: 1 / (play.match.view.tick < 5))
    with pytest.raises(ZeroDivisionError):
        run("play", "hounds")
    (log,), (replay,) = home.glob("crashes/*.log"), home.glob("replays/*.odr")
    (text,) = ("".join(dialog.split()) for dialog in dialogs)
    assert all("".join(str(x).split()) in text for x in ("ZeroDivisionError", log, replay))
    assert "in show" in log.read_text()
    assert verify(Replay(replay)).verified


def test_a_crash_with_nowhere_to_write_is_still_shown(dialogs, home, monkeypatch):
    home.mkdir()
    (home / "crashes").touch()
    monkeypatch.setattr(App, "frame", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        run()
    assert "No log could be written" in dialogs[0]


def test_a_terminal_gets_no_dialog(dialogs, monkeypatch):
    from orbital_defense.ui.app.crash import tell

    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    tell(["Trouble"])
    assert not dialogs


def test_a_file_given_alone_is_played(dialogs, tmp_path, monkeypatch):
    seen = []

    def look(app):
        seen.append((type(app.scene).__name__, bool(app.notices.waiting)))
        app.close()

    monkeypatch.setattr(App, "run", look)
    (tmp_path / "Mine.TOML").write_text('format = 1\nname = "Mine"')
    for file in (saved(tmp_path, busy().content), tmp_path / "Mine.TOML", tmp_path / "lost.odr"):
        assert run(file).status == 0
    assert seen == [("Viewer", False), ("Play", False), ("Title", True)]
