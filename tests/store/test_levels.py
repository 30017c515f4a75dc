"""What a level file means, what is wrong with one, and where levels are found."""

import re
from pathlib import Path

import msgspec
import pytest

from orbital_defense.errors import BadInput
from orbital_defense.game import level as format_1
from orbital_defense.game.level import Attacker, Debris, Depot, Level, RelativeOrbit, Setup
from orbital_defense.game.rulebook import WholeLevel
from orbital_defense.match.match import Match
from orbital_defense.store.levels import MODES, catalogue, find_level, read_level
from orbital_defense.store.schema import Faults
from tests.scenes import CLOSE_PASS

HEAD = 'format = 1\nname = "Test"\n'
MANUAL = (Path(__file__).parents[2] / "docs" / "levels.md").read_text(encoding="utf-8")


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def faults_in(tmp_path, text):
    path = write(tmp_path / "test.toml", text)
    with pytest.raises(Faults) as caught:
        read_level(path)
    assert all(fault.startswith(f"{path}: ") for fault in caught.value.faults)
    return [fault.removeprefix(f"{path}: ") for fault in caught.value.faults]


def test_the_first_example_of_the_format_means_what_it_says():
    assert read_level(CLOSE_PASS) == WholeLevel(
        format=1,
        name="Close Pass",
        briefing="One rock, one depot, and a hunter that keeps coming.",
        duration_s=60,
        debris=(Debris(orbit=RelativeOrbit(0, -380, 400, 200)),),
        depots=(Depot(at_s=10, orbit=RelativeOrbit(0, 0, 500, 90)),),
        attackers=(Attacker(at_s=5, every_s=15, strategy="gutman", position=(0, 1200)),),
    )


def test_the_manuals_example_loads_and_plays(tmp_path):
    example, *_ = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
    match = Match(Setup("picket", read_level(write(tmp_path / "picket.toml", example))))
    match.play(match.defender("hold"), 310)
    assert [body.kind for body in match.view.roster.bodies[1:]] == ["debris"] * 6 + ["attacker"]


def test_the_manual_names_every_key():
    tables = [t for t in vars(format_1).values() if type(t) is type(Level) and t is not Setup]
    keys = {field.name for table in tables for field in msgspec.structs.fields(table)}
    assert len(keys) > 30
    assert {key for key in keys if not re.search(rf"`\[*{key}\]*`", MANUAL)} == set()


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("duraton_s = 60", "duraton_s: unknown key. Did you mean 'duration_s'?"),
        ("[[attacker]]", "attacker: unknown key. Did you mean 'attackers'?"),
        (
            "[[debris]]\n[[debris]]\norbit = {ae = 1}",
            "debris[2].orbit.ae: unknown key. Did you mean 'a_e'?",
        ),
        ("[defender]\nzzz = 1", "defender.zzz: unknown key. Valid: fuel, hull, laser, rescue"),
        ('[[attackers]]\nstrategy = "gutmann"', "found 'gutmann'. Did you mean 'gutman'?"),
        ('NAME = "Again"', "name: is given twice"),
        ("altitude_km = nan", "altitude_km: expected a number from 100 to 50000, found nan"),
        ("duration_s = inf", "duration_s: expected a number from 0.05 to 86400, found inf"),
        ("duration_s = 86401", "to 86400, found 86401"),
        ("duration_s = true", "found True"),
        ('duration_s = "60"', "with no quotes"),
        ("[defender]\nfuel = -1", "defender.fuel: expected a number from 0 to 10000, found -1"),
        ("[defender]\nhull = 2.5", "defender.hull: expected a whole number"),
        ("[defender]\nlaser = 1", "defender.laser: expected true or false"),
        ("defender = 3", "defender: expected a table of keys"),
        ("[[debris]]\nposition = [1]", "debris[1].position: expected a list of 2 numbers"),
        ("[[debris]]\nposition = [0, 0]\norbit = {}", "expected orbit or position, found both"),
        ("[[depots]]\nvelocity = [0, 0]", "depots[1].velocity: expected a position"),
        ("[[tankers]]\nat_s = 9\nuntil_s = 3", "tankers[1].until_s: expected at least at_s (9)"),
        ("duration_s = 60,5", "line 3: 60,5 has a decimal comma; write 60.5"),
        ('duration_s = "60,5"', "not a decimal comma"),
        ("altitude_km = 1,200", "write 1.200, or 1200 if it marks thousands"),
        ("[[debris]]\nposition = [0,5, 100]", "decimal comma"),
        ("[[debris]]\norbit = { a_e = 0,5 }", "line 4: 0,5 has a decimal comma"),
        ("briefing = “Go”", "line 3: has curly quotes"),
        ("sun_deg = −50", "line 3: has a dash where a minus sign"),
        ("mode = survival", "line 3: text needs quotes"),
        ("[defender]\nlaser = False", "line 4: true and false are written in lower case"),
        ("order =\u00a01", "line 3: has a no-break or invisible space"),
    ],
)
def test_a_fault_names_its_key_or_line_and_what_was_expected(tmp_path, text, fault):
    (found,) = faults_in(tmp_path, HEAD + text)
    assert fault in found


def test_every_fault_is_reported_at_once_up_to_a_screenful(tmp_path):
    found = faults_in(tmp_path, "order = -1\n[defender]\nhul = 1")
    assert [fault.split(":")[0] for fault in found] == ["order", "defender.hul", "format", "name"]
    many = faults_in(tmp_path, HEAD + "[[debris]]\ncount = 0\n" * 500)
    assert (len(many), many[-1]) == (21, "there may be more")


def test_a_level_from_a_newer_version_is_refused_as_that_and_not_for_its_new_keys(tmp_path):
    (fault,) = faults_in(tmp_path, 'Format = 4\nname = "New"\nmoons = 3')
    assert "needs a newer Orbital Defense" in fault


def test_a_fault_never_passes_control_characters_on(tmp_path):
    (fault,) = faults_in(tmp_path, HEAD + '"\\u001b[2J\\n" = 1')
    assert fault.isprintable()


def test_the_shipped_levels_all_load_and_are_in_playing_order():
    levels, broken = catalogue()
    modes = [MODES.index(listed.level.mode) for listed in levels]
    assert not broken
    assert modes == sorted(modes)
    assert sum(listed.level.mode == "campaign" for listed in levels) >= 3
    assert find_level("survival").level.duration_s is None


def test_the_players_levels_come_last_and_a_broken_one_hides_no_other(home):
    write(home / "levels" / "a-broken.toml", "format = ")
    write(home / "levels" / "Mine.TOML", HEAD)
    write(home / "levels" / "notes.txt", "not a level")
    (home / "levels" / "folder.toml").mkdir()
    levels, broken = catalogue()
    assert [listed.id for listed in levels if not listed.shipped] == [levels[-1].id] == ["Mine"]
    assert len(broken) == 2
    assert find_level("mine").level.name == "Test"
    with pytest.raises(Faults, match=r"a-broken\.toml: line 1"):
        find_level("a-broken")


def test_a_players_level_never_takes_the_place_of_a_shipped_one(home):
    write(home / "levels" / "survival.toml", HEAD)
    assert find_level("survival").shipped
    assert find_level("my-survival").level.name == "Test"


def test_a_level_is_found_by_its_path_whatever_its_suffix(tmp_path, monkeypatch):
    write(tmp_path / "mine.toml.txt", HEAD)
    monkeypatch.chdir(tmp_path)
    assert find_level("mine.toml.txt").level.name == "Test"
    assert find_level(str(CLOSE_PASS)).id == "close-pass"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("survivel", r"Did you mean 'survival'\? Valid: .*first-light"),
        ("", "unknown level"),
        ("x" * 5000, "unknown level"),
        ("missing.toml", "missing.toml: no such file"),
        ("x" * 5000 + ".toml", "cannot be read|no such file"),
    ],
    ids=["misspelt", "empty", "long id", "missing", "long path"],
)
def test_a_level_that_is_not_there_gets_a_clear_error(name, cause):
    with pytest.raises(BadInput, match=cause):
        find_level(name)
