import json
import sys

import pytest

from tests.lab.studies import lab

STUDIES = ["drift", "capture", "rendezvous", "hybrid", "reach", "robustness"]


def test_alone_it_lists_the_studies():
    status, out, _ = lab()
    assert status == 0
    assert all(f"\n{study} " in out for study in STUDIES)
    assert [study["id"] for study in json.loads(lab("--json")[1])] == STUDIES


def test_an_unknown_study_lists_the_real_ones():
    status, out, err = lab("rendevous")
    assert (status, out) == (2, "")
    assert "Did you mean 'rendezvous'?" in err
    assert ", ".join(STUDIES) in err


def test_a_study_prints_the_papers_column_and_says_what_was_changed():
    status, out, _ = lab("drift", "--orbits", 0.5)
    assert status == 0
    assert all(words in out for words in ("paper", "ours", "Not reproduced", "You set --orbits."))


def test_without_matplotlib_it_still_writes_the_json_and_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    folder = tmp_path / "new" / "résultats"
    status, out, err = lab("drift", "--out", folder, "--json")
    assert status == 0
    assert 'pip install ".[plot]"' in err
    assert sorted(path.name for path in folder.iterdir()) == ["drift-data.json", "drift.json"]
    summary = json.loads((folder / "drift.json").read_bytes())
    assert summary == json.loads(out)
    assert (summary["format"], summary["settings"]["altitude_km"]) == (1, 500)


def test_an_out_that_is_a_file_is_left_alone(tmp_path):
    file = tmp_path / "notes"
    file.write_text("mine")
    status, _, err = lab("drift", "--out", file)
    assert status == 2
    assert "it is a file, not a folder" in err
    assert file.read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("drift --altitude-km nan", "--altitude-km must be a finite number"),
        ("drift --thrust 0.0001", "no thrust within 0.0001"),
        ("capture --deputy-thrust -1", "--deputy-thrust must be"),
        ("capture --deputy-thrust 1 --deputy-thrust 1.0", "all different"),
        ("rendezvous --samples 0", "--samples must be"),
        ("rendezvous --disturbance-weight 1", "no bounded Nash solution"),
        ("rendezvous --law prnted", "Did you mean 'printed'?"),
        ("hybrid --runs 0", "--runs must be"),
        ("hybrid --tumble-s 0", "--tumble-s must be"),
        ("hybrid --pursuer-accel 5", "must exceed --evader-accel"),
        ("hybrid --start-m 0 0 0", "already within --capture-radius"),
        ("reach --evader-km 9000 8000", "--evader-km's periapsis is above its apoapsis"),
        ("reach --pursuer-km 500 800", "--pursuer-km's periapsis is inside the atmosphere"),
        ("reach --evader-km 7000 8000", "at least 1 m/s apart"),
    ],
)
def test_a_bad_option_exits_2_with_its_cause(words, cause):
    status, out, err = lab(*words.split(), "--json")
    assert (status, out) == (2, "")
    assert cause in err
