import csv
import json

import pytest

from orbital_defense.arena.duel import batches, folder
from orbital_defense.cli import duel_work
from tests.cli.cluster import cluster
from tests.cli.terminal import run

SMALL = "duel", "--attacker", "pd", "--defender", "hold", "--runs", 5, "--range", 300
SWEEP = *SMALL, "--sweep", "noise=0,10", "--sweep", "thrust=1,2"


@pytest.fixture
def no_plots(monkeypatch):
    for name in ("figures_png", "paths_png"):
        monkeypatch.setattr(duel_work, name, lambda *_: b"")


def rows(out):
    with (out / "encounters.csv").open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("words", [SWEEP, SWEEP[:-2], (*SMALL, "--space", "3d", "--debris", 3)])
def test_out_holds_a_row_for_each_encounter_a_summary_and_plots(tmp_path, words):
    assert run(*words, "--out", tmp_path / "out").status == 0
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert len(rows(tmp_path / "out")) == 5 * len(summary) == 5 * 2 ** words.count("--sweep")
    assert sum(int(row["ticks"]) for row in rows(tmp_path / "out")) == sum(
        x["ticks"] for x in summary
    )
    for name in (folder.FIGURES, folder.PATHS):
        assert (tmp_path / "out" / name).read_bytes().startswith(b"\x89PNG")


def test_a_swept_value_gives_what_the_option_does():
    swept = json.loads(run(*SWEEP, "--json").out)[-1]
    alone = json.loads(run(*SMALL, "--noise", "10,0.1", "--thrust", 2, "--json").out)
    assert swept["sweep"] == {"noise": [10, 0.1], "thrust": 2}
    assert swept | {"sweep": {}, "wall_s": 0} == alone | {"wall_s": 0}


def test_the_rows_are_the_same_bytes_on_one_core_two_and_a_cluster(tmp_path, no_plots):
    with cluster() as address:
        ways = {"one": ("--jobs", 1), "two": ("--jobs", 2), "far": ("--cluster", address)}
        for name, words in ways.items():
            assert run(*SWEEP, *words, "--out", tmp_path / name).status == 0
    assert len({(tmp_path / name / "encounters.csv").read_bytes() for name in ways}) == 1


def test_ctrl_c_keeps_what_was_flown_and_the_same_command_resumes(tmp_path, monkeypatch, no_plots):
    flown = []

    def stopped_once(batch):
        flown.append(batch)
        if len(flown) == 3:
            raise KeyboardInterrupt
        return batches.fly_batch(batch)

    run(*SWEEP, "--out", tmp_path / "whole")
    monkeypatch.setattr(duel_work, "fly_batch", stopped_once)
    words = *SWEEP, "--jobs", 1, "--out", tmp_path / "out"
    assert "kept 10 of 20" in run(*words).err
    assert "Resuming: 10 of 20" in run(*words).err
    assert len(flown) == 5
    assert rows(tmp_path / "out") == rows(tmp_path / "whole")


def test_a_folder_of_another_duel_is_refused_and_left_alone(tmp_path, no_plots):
    run(*SMALL, "--out", tmp_path / "out")
    before = rows(tmp_path / "out")
    status, _, err = run(*SMALL, "--truth", "j2", "--out", tmp_path / "out")
    assert status == 2 and "other options" in err
    assert rows(tmp_path / "out") == before


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--eccentricity 0.01", "needs --truth kepler or j2"),
        ("--truth kepler --eccentricity 0.2", "dips into the atmosphere"),
        ("--altitude-km 50", "dips into the atmosphere"),
        ("--speed-limit 1", "does nothing without --task rendezvous"),
        ("--filter kalman", "nothing to filter"),
        ("--noise 10", "two numbers"),
        ("--noise nan,1", "finite number"),
        ("--pack 33", "from 1 to 32"),
        ("--debris 1001", "from 0 to 1,000"),
        ("--runs 1000001", "from 1 to 1,000,000"),
        ("--task gaurd", "guard"),
        ("--attacker raid", "only --task guard"),
        ("--defender ace --space 3d", "has no --space"),
        ("--sweep nosie=1,2", "noise"),
        ("--sweep pack=1,2 --pack 3", "both set and swept"),
        ("--sweep pack=1 --sweep debris=1 --sweep seed=1", "once or twice"),
        ("--sweep altitude-km=500,50", "dips into the atmosphere"),
    ],
)
def test_bad_input_is_named_before_any_work(tmp_path, words, cause):
    status, out, err = run("duel", *words.split(), "--out", tmp_path / "out")
    assert (status, out) == (2, "") and cause in err
    assert not (tmp_path / "out").exists()
