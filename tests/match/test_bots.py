import gc
import sys
from contextlib import closing

import msgspec
import psutil
import pytest

from orbital_defense.arena import Command
from orbital_defense.arena.hosting.bot import attacking_pilot, defending_pilot
from orbital_defense.arena.hosting.program import PATIENCE, Forfeit, code_file
from orbital_defense.arena.make_views import attacker_view, defender_view
from orbital_defense.errors import BadInput
from orbital_defense.game.level import Setup
from orbital_defense.game.tuning import RIVAL
from orbital_defense.match.match import Match
from tests.match.bots import bot
from tests.scenes import AHEAD, LOCK, Scene, attacker, depot, level_of, rock

SKY = level_of(attacker("pd", 0, 900), attacker("pd", 0, -900), rock(0, 300))


def defended(pilot, ticks=5, seed=0):
    with closing(Match(Setup("sky", SKY, seed=seed))) as match:
        return match.play(match.defender(defending_pilot(pilot)), ticks)


def rival_match(name):
    return Match(Setup("sky", SKY, attacker=RIVAL), attacking_pilot(name))


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        (
            {"command": "return Command((1 / (3 - view.tick), 0))"},
            "tick 3: ZeroDivisionError at bot.py line 4: division by zero",
        ),
        ({"command": "return Command((0, np.nan))"}, "thrust is (0, nan), which is not finite"),
        ({"command": "return Command(aim=np.ones(3))"}, "aim is [1.0, 1.0, 1.0], not two numbers"),
        ({"command": "return Command(lock='no')"}, "its lock is 'no', not True or False"),
        ({"command": "return object()"}, "it returned <object object>, not a Command"),
        ({"command": "view.me.fuel = 99"}, "AttributeError at bot.py line 4: immutable"),
        ({"command": "sys.exit(3)"}, "tick 0: SystemExit at bot.py line 4: 3"),
        ({"command": "os._exit(7)"}, "tick 0: its process ended, status 7"),
        ({"init": "input()"}, "__init__: EOFError"),
        ({"top": "import no_such_thing"}, "import: ModuleNotFoundError at bot.py line 7"),
        ({"top": "del Bot"}, "import: its code has no class Bot"),
        ({"top": "del Bot.command"}, "Bot is not a class with a command method"),
    ],
)
def test_a_pilot_that_fails_forfeits_with_the_reason(tmp_path, code, reason):
    with pytest.raises(Forfeit) as forfeit:
        defended(bot(tmp_path, **code))
    assert reason in forfeit.value.reason


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ({"command": "sum(range(10**18))"}, "tick 0: no answer in 0.1 s"),  # it holds the GIL
        ({"init": "time.sleep(600)"}, "__init__: no answer in 0.5 s"),
        ({"top": "while True: pass"}, "import: no answer in 0.5 s"),
    ],
)
def test_a_pilot_that_hangs_forfeits_and_is_stopped(tmp_path, monkeypatch, code, reason):
    monkeypatch.setenv(PATIENCE, "0.1")
    before = set(psutil.Process().children())
    match = rival_match(bot(tmp_path, **code))
    for _ in range(2):
        with pytest.raises(Forfeit, match=f"the attacker .* forfeits: {reason}"):
            match.step(AHEAD)
    assert match.view.tick == 0
    assert set(psutil.Process().children()) <= before


def test_each_attacker_has_a_pilot_of_its_own_which_ends_with_the_match(tmp_path):
    count = "self.calls += 1; return Command((self.calls / 8, view.me.id / 4), lock=True)"
    before = set(psutil.Process().children())
    match = rival_match(bot(tmp_path, count, "self.calls = 0"))
    match.step(AHEAD)
    match.step(AHEAD)
    assert match.commands == {0: AHEAD, 2: Command((0.25, 0.5)), 3: Command((0.25, 0.75))}
    assert {mind.law for mind in match.minds().values()} == {RIVAL}
    del match
    gc.collect()
    assert set(psutil.Process().children()) <= before


def test_a_pilot_that_forces_writes_to_its_view_changes_nothing(tmp_path):
    vandal = """
        import msgspec
        view.me.position[:] = 5
        msgspec.structs.force_setattr(view.me, "state", (9.0,) * 6)
        msgspec.structs.force_setattr(view, "hull", 99)
        return Command()
    """
    assert defended(bot(tmp_path, vandal)) == defended("idle")


def test_a_pilot_that_draws_on_global_chance_repeats_with_the_seed(tmp_path):
    name = bot(tmp_path, "return Command((random.random() / 2, np.random.rand() / 2))")
    first, again, other = (defended(name, seed=seed).delta_v for seed in (1, 1, 2**62))
    assert first == again != other


def test_a_pilot_is_found_by_module_and_by_entry_point(tmp_path, monkeypatch):
    bot(tmp_path, "return Command((0, 1))", name="rocket")
    monkeypatch.chdir(tmp_path)
    assert code_file(defending_pilot("rocket:Bot")) == tmp_path / "rocket.py"
    by_module = defended("rocket:Bot")

    info = tmp_path / "rocket-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: rocket\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[orbital_defense.defenders]\nzoom = rocket:Bot\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(info)
    assert defended("Zoom") == by_module
    assert by_module.delta_v == pytest.approx(0.1)
    assert "rocket" not in sys.modules
    with pytest.raises(BadInput, match="unknown attacker 'zoom'"):
        attacking_pilot("zoom")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("nowhere.py:Bot", "there is no file nowhere.py"),
        ("no_such.module:Bot", "there is no module no_such.module"),
        (".:Bot", "there is no module ."),
        ("bot.py", "should be FILE.py:CLASS"),
        ("bot.py:", "should be FILE.py:CLASS"),
        ("hodl", "Did you mean 'hold'"),
    ],
)
def test_a_name_that_leads_nowhere_is_bad_input(name, message):
    with pytest.raises(BadInput, match=message):
        defending_pilot(name)


@pytest.mark.parametrize("given", ["0", "nan", "soon"])
def test_a_senseless_patience_is_bad_input(tmp_path, monkeypatch, given):
    monkeypatch.setenv(PATIENCE, given)
    with pytest.raises(BadInput, match=PATIENCE):
        defending_pilot(bot(tmp_path))


def test_a_view_sorts_each_kind_nearest_first():
    scene = Scene(rock(0, 900), rock(0, -300), depot(0, 500), attacker("pd", 0, 1000, fuel=7))
    view = defender_view(scene.view)
    assert [track.position[1] for track in view.debris] == [-300, 900]
    assert [(track.law, track.fuel) for track in view.attackers] == [("pd", 7)]
    assert [track.kind for track in view.supplies] == ["depot"]
    theirs = attacker_view(scene.view, scene.view.roster.attackers[0])
    assert [track.position[1] for track in theirs.debris] == [900, -300]
    assert (theirs.me, theirs.defender, theirs.allies) == (view.attackers[0], view.me, ())


def test_an_attacker_is_shown_neither_the_players_input_nor_the_schedule():
    foe, later = attacker("pd", 0, 400), attacker("nash", 0, -900, at_s=1)
    quiet, busy = Scene(foe).step(), Scene(foe, later, duration_s=9).step(LOCK)
    assert busy.view.defender.beam and defender_view(busy.view).inbound == ((0, -900),)
    first, second = (msgspec.msgpack.encode(attacker_view(x.view, 1)) for x in (quiet, busy))
    assert first == second
