import json
import subprocess
import sys
from types import SimpleNamespace

from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.game.tuning import RIVAL
from tests.cli.terminal import run
from tests.match.bots import EXAMPLES, INTERCEPTOR, SENTRY, bot, short_level


def outcome(*words):
    return json.loads(run("sim", *words, "--json").out)["outcome"]


def test_the_guide_shows_the_examples_as_they_are():
    guide = (EXAMPLES.parent / "docs" / "pilots.md").read_text(encoding="utf-8")
    for name in ("my_defender.py", "my_attacker.py"):
        assert (EXAMPLES / name).read_text(encoding="utf-8") in guide


def test_the_example_attacker_beats_hold_and_the_example_defender_beats_it(tmp_path):
    match = short_level(tmp_path), "--attacker", INTERCEPTOR
    assert outcome(*match, "--defender", "hold") == "destroyed"
    assert outcome(*match, "--defender", SENTRY) == "won"


def test_the_example_defender_sees_shields_and_bursts_past_lancers():
    words = "sim", "lancers", "--defender", SENTRY, "--seconds", 12, "--json"
    report = json.loads(run(*words).out)
    assert (report["hits"], report["bursts"], report["counts"]["dodge"]) == (0, 2, 2)
    assert report["kills"] >= 1
    assert report["best_chain"] >= 1


def test_a_burst_that_is_not_true_or_false_forfeits(tmp_path):
    name = bot(tmp_path, "return Command(burst=(0, 1))")
    assert "its burst is (0, 1), not True or False" in run("sim", "lancers", "--defender", name).err


def test_a_replay_of_your_own_pilots_verifies_without_their_code(tmp_path):
    name, replay = bot(tmp_path, "return Command((0.5, -1))"), tmp_path / "match.replay"
    words = "--attacker", name, "--defender", name, "--seconds", 1, "--record", replay
    assert outcome(short_level(tmp_path), *words) == "stopped"
    (tmp_path / "bot.py").unlink()
    assert run("replay", replay, "--verify").status == 0


def test_a_forfeit_exits_2_with_the_reason_and_keeps_the_replay(tmp_path):
    name, replay = bot(tmp_path, "assert view.tick < 9; return Command()"), tmp_path / "lost.replay"
    status, out, err = run("sim", "survival", "--defender", name, "--record", replay, "--json")
    assert status == 2 and "tick 9: AssertionError at bot.py line 4" in json.loads(out)["forfeit"]
    assert "forfeits: tick 9" in err
    assert json.loads(run("replay", replay, "--info", "--json").out)["ticks"] == 9


def test_what_a_pilot_prints_goes_to_stderr(tmp_path):
    name = bot(tmp_path, "os.write(1, b'raw'); return Command()", top="print('hello')")
    words = "sim", short_level(tmp_path), "--attacker", "pd", "--defender", name, "--seconds", "0.1"
    command = [sys.executable, "-m", "orbital_defense", *words, "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["ticks"] == 6
    assert done.stderr == "hello\n" + "raw" * 6


def test_play_hands_the_window_a_rival_beside_its_law(monkeypatch):
    asked = []
    window = SimpleNamespace(PlayRequest=lambda *parts: parts, launch=asked.append)
    monkeypatch.setitem(sys.modules, "orbital_defense.ui.app.launch", window)
    assert run("play", "survival", "--attacker", INTERCEPTOR).status == 0
    ((_, _, law, _, rival, *_),) = asked
    assert law == RIVAL and isinstance(rival, Bot) and rival.name == INTERCEPTOR
