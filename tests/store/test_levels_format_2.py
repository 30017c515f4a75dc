"""The keys that level format 2 added."""

import msgspec
import pytest
import tomli_w

from orbital_defense.game import level as tables
from orbital_defense.store.levels import find_level, read_level
from tests.store.test_levels import faults_in, write

NEW_KEYS = {
    "rings_m": "rings_m = [360]",
    "shields": "[shields]",
    "burst": "[BURST]",
    "chain": "[chain]\nlongest = 3",
    "defender.easy_fuel": "[defender]\neasy_fuel = 20",
    "defender.easy_hull": "[defender]\neasy_hull = 5",
    "defender.rescue_fuel": "[defender]\nrescue = true\nrescue_fuel = 2",
    "depots[1].loop_m": "[[depots]]\nloop_m = [300, 480]",
    "depots[1].life_s": "[[depots]]\nlife_s = 20",
    "depots[1].fuel": "[[depots]]\nfuel = 2.5",
    "depots[1].charge": "[[depots]]\ncharge = 1",  # even at its default
    "depots[1].radius_m": "[[depots]]\nradius_m = 20",
    "attackers[1].range_m": "[[attackers]]\nrange_m = 900",
    "attackers[1].outbound": "[[attackers]]\noutbound = 1",
    "waves.refill": "[waves]\nrefill = false",
    "waves.range_m": "[waves]\nrange_m = 900",
    "steps[1].until": '[[steps]]\nsay = "Go"\nuntil = "coast_in"',
}


@pytest.mark.parametrize(("key", "text"), NEW_KEYS.items())
def test_a_new_key_in_format_1_is_named_with_what_to_write_and_loads_once_that_is_done(
    tmp_path, key, text
):
    (fault,) = faults_in(tmp_path, f'Format = 1.0\nname = "Old"\n{text}')
    assert fault.startswith(f"{key}: ")
    assert fault.endswith("Write format = 2 at the top of the file")
    assert read_level(write(tmp_path / "new.toml", f'format = 2\nname = "New"\n{text}'))


def test_the_keys_of_format_1_are_those_that_were_released():
    """A key that is added must be listed as new, or an old game could not read the file."""
    sizes = {
        "Level": 18,
        "DefenderTable": 4,
        "Depot": 10,
        "Attacker": 12,
        "WavesTable": 6,
        "Debris": 11,
    }
    for name, size in sizes.items():
        table = getattr(tables, name)
        assert len(table.__struct_fields__) - len(table.since) == size


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("[burst]\ndelta_v = 0", "burst.delta_v: expected a number from 0.05 to 10, found 0"),
        ("[burst]\nrecharge = 1", "burst.recharge: unknown key. Did you mean 'recharge_s'?"),
        ("burst = true", "burst: expected a table of keys, found True"),
        ("[shields]\nbraking = 15", "shields.braking: expected a number from 0 to 1, found 15"),
        ("[chain]\nlongest = 1", "chain.longest: expected a whole number from 2 to 20, found 1"),
        ("rings_m = []", "rings_m: expected at least 1 in the list, found []"),
        ("rings_m = [300, 100]", "rings_m: expected rising radii, the innermost first"),
        ("[[depots]]\nloop_m = [480, 300]", "depots[1].loop_m: expected the least first"),
        ("[[depots]]\nloop_m = [1, 2]\nposition = [0, 9]", "depots[1]: expected one of loop_m"),
        ("[defender]\nrescue_fuel = 2", "defender.rescue_fuel: expected rescue = true beside it"),
        ('[[steps]]\nsay = "Go"\nuntil = "burst"', 'steps[1].until: "burst" cannot be done. Add a'),
    ],
)
def test_a_bad_value_is_named_with_what_was_expected(tmp_path, text, fault):
    (found,) = faults_in(tmp_path, f'format = 2\nname = "New"\n{text}')
    assert found.startswith(fault)


def test_an_escape_scenario_cannot_take_the_new_rules(tmp_path):
    level = msgspec.structs.replace(
        find_level("escape-stand").level, format=2, burst=tables.BurstTable()
    )
    (fault,) = faults_in(tmp_path, tomli_w.dumps(msgspec.to_builtins(level)))
    assert fault.startswith("burst: has no place in an escape scenario")
