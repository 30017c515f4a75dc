import json
import subprocess
import sys

import pytest

from orbital_defense import __version__
from orbital_defense.pilots.registry import DEFENDERS, HUNTERS
from tests.cli.terminal import run
from tests.scenes import CLOSE_PASS

PROMISED = {"outcome", "ticks", "score", "hits", "kills", "depots", "delta_v", "digest", "wall_s"}


def sim(*words):
    status, out, err = run("sim", *words, "--json")
    assert (status, err) == (0, "")
    return json.loads(out)


def test_json_is_one_value_with_the_promised_keys():
    result = sim(CLOSE_PASS, "--defender", "random", "--seconds", 1)
    assert result.keys() >= PROMISED
    assert (result["outcome"], result["ticks"], result["hits"]) == ("stopped", 60, 0)
    assert result["delta_v"] == pytest.approx(0.006 * 200, rel=2e-3)
    assert result["wall_s"] > 0


@pytest.mark.parametrize(
    ("keys", "outcome", "ticks"),
    [
        ("duration_s = 1", "won", 60),
        ("defender.hull = 1\n[[debris]]\nposition = [0, 0]", "destroyed", 1),
        ("defender = { fuel = 0, laser = false }", "stranded", 300),
    ],
)
def test_every_ending_exits_0_and_is_named(tmp_path, keys, outcome, ticks):
    path = tmp_path / "short.toml"
    path.write_text(f'format = 1\nname = "Short"\n{keys}')
    result = sim(path)
    assert (result["outcome"], result["ticks"]) == (outcome, ticks)


def test_each_option_changes_the_match_and_the_same_options_repeat_it():
    def digest(*words):
        return sim("hounds", "--seconds", 3.5, *words)["digest"]

    options = [], ["--seed", 1], ["--difficulty", "Easy"], ["--attacker", "NASH"]
    digests = [digest(*words) for words in (*options, ["--defender", "random"])]
    assert len(set(digests)) == 5
    assert digest("--seed", 0, "--difficulty", "normal") == digests[0]


def test_the_table_says_what_the_json_says():
    result = sim("survival", "--seconds", 1)
    status, out, _ = run("sim", "survival", "--seconds", 1)
    assert status == 0
    assert all(str(result[key]) in out for key in ("outcome", "score", "digest"))


@pytest.mark.parametrize(
    ("words", "causes"),
    [
        (["nowhere"], ["unknown level 'nowhere'", "first-light", "survival"]),
        (["missing.toml"], ["missing.toml: no such file"]),
        (["survival", "--attacker", "gutmann"], ["Did you mean 'gutman'?", "hybrid"]),
        (["survival", "--difficulty", "brutal"], ["easy, normal, hard, expert"]),
        (["survival", "--defender", "nobody"], ["nobody", "idle"]),
        (["survival", "--seconds", "nan"], ["--seconds"]),
        (["survival", "--seconds", "-1"], ["--seconds"]),
        (["survival", "--seed", "-1"], ["--seed"]),
    ],
)
def test_bad_input_exits_2_and_names_the_cause_on_stderr(words, causes):
    status, out, err = run("sim", *words, "--json")
    assert (status, out) == (2, "")
    assert [cause for cause in causes if cause not in err] == []


def test_help_and_version():
    assert run("--version") == (0, f"orbital-defense {__version__}\n", "")
    status, out, _ = run("sim", "--help")
    assert status == 0
    assert "--difficulty" in out
    assert all(name in out for name in (*HUNTERS, *DEFENDERS))


def test_a_headless_match_never_imports_pygame():
    command = [sys.executable, "-X", "importtime", "-m", "orbital_defense", "sim", "survival"]
    done = subprocess.run([*command, "--seconds", "1"], capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert "pygame" not in imported
