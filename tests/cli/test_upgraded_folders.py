"""A tournament's or a sweep's folder outlives the version of the game that wrote it."""

import json
import shutil

import numpy as np
import pytest

from orbital_defense.arena.duel import batches
from orbital_defense.arena.tournament import fixtures, standings
from orbital_defense.cli import duel_work, printing
from tests import released
from tests.cli.terminal import run
from tests.second_release import FOLDER

TOURNAMENT = "tournament --levels hounds --attackers pd,nash --defenders hold,turret"
TOURNAMENT = *TOURNAMENT.split(), "--seeds", 2, "--seconds", 8
LANCER = "tournament --levels lancers --attackers pd,gutman --defenders evade"
LANCER = *LANCER.split(), "--seeds", 2, "--seconds", 12
FIRST = "tournament --levels hounds,close-pass --attackers pd,nash --defenders hold"
FIRST = *FIRST.split(), "--seeds", 2, "--seconds", 8
SWEEP = "duel --attacker pd,gutman --defender evade --sweep thrust=1.5,2"
SWEEP = *SWEEP.split(), "--runs", 20, "--seconds", 6, "--range", 400
QUICK = "duel", "--attacker", "pd,nash", "--defender", "hold,idle", "--runs", 3, "--seconds", 1


@pytest.fixture(autouse=True)
def flown(monkeypatch):
    """What is flown in this process. No picture is drawn."""
    jobs, play = [], fixtures.play
    monkeypatch.setattr(fixtures, "play", lambda job: jobs.append(job.key) or play(job))
    monkeypatch.setattr(duel_work, "fly_batch", lambda x: jobs.append(x) or batches.fly_batch(x))
    for module, name in (standings, "heatmap"), (duel_work, "figures"), (duel_work, "paths"):
        monkeypatch.setattr(module, f"{name}_png", lambda *_: b"")
    return jobs


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def fly(*words):
    return run(*words, "--jobs", 1)


def contents(folder):
    return {x.relative_to(folder): x.read_bytes() for x in folder.rglob("*") if x.is_file()}


def summary_in(folder):
    """The ends of an interval differ in their last digits between versions of scipy."""

    def nearly(part):
        ends = {"low", "high"} & part.keys()
        return part | {end: pytest.approx(part[end], rel=0, abs=1e-9) for end in ends}

    return json.loads((folder / "summary.json").read_text(), object_hook=nearly)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def from_another_version(path):
    edit(path, json.loads(path.read_text())["engine"], "another")


def test_a_half_finished_tournament_resumes_after_one_match_of_each_pairing_agrees(out, flown):
    shutil.copytree(FOLDER / "tournament-half", out)
    status, _, err = fly(*TOURNAMENT, "--out", out)
    assert status == 0 and "Resuming: 5 of 8" in err
    assert (len({key[1:3] for key in flown[:4]}), len(flown)) == (4, 4 + 3)
    finished = FOLDER / "tournament-finished"
    assert (out / "matches.csv").read_text() == (finished / "matches.csv").read_text()
    assert json.loads((out / "summary.json").read_text()) == summary_in(finished)
    assert (fly(*TOURNAMENT, "--out", out).status, len(flown)) == (0, 7)


def test_a_finished_tournament_reports_what_it_did(out):
    shutil.copytree(FOLDER / "tournament-finished", out)
    summary = summary_in(out)
    status, said, _ = fly(*TOURNAMENT, "--out", out, "--json")
    assert (status, json.loads(said)) == (0, summary)


@pytest.mark.parametrize("named", [True, False])
def test_the_first_releases_tournament_resumes_on_the_levels_that_it_began_on(home, out, named):
    released.move_in(home)
    folder = out if named else home / "unfinished-tournaments" / "0123456789abcdef"
    shutil.copytree(FOLDER.with_name("release-1") / "tournament-half", folder)
    status, said, err = fly(*FIRST, *["--out", out] * named, "--json")
    assert (status, json.loads(said)["matches"]) == (0, 8)
    assert "Resuming: 6 of 8" in err and "hounds stays hounds@1" in err
    assert not list(home.glob("unfinished-*/*"))
    if named:
        assert "hounds stays hounds@1" in fly(*FIRST, "--out", out, "--seeds", 3).err
        edit(home / "levels" / "close-pass.toml", 'name = "', 'name = "New ')
        assert "close-pass has changed" in fly(*FIRST, "--out", out, "--seeds", 3).err


def test_a_tournament_that_differs_reports_says_how_and_is_flown_again_only_if_asked(out):
    shutil.copytree(FOLDER / "tournament-lancer-half", out)
    edit(out / "finished.jsonl", '"score":256', '"score":9256')
    before = contents(out)
    status, said, err = fly(*LANCER, "--out", out)
    assert (status, contents(out)) == (2, before)
    assert "3 matches on normal" in said and "9256" in said.replace(",", "")
    assert "pd against evade, lancers, seed 0: score was 9256 and is 256" in err
    assert "cannot resume" in err and "--again" in err
    status, said, _ = fly(*LANCER, "--out", out, "--again")
    assert (status, contents(out / "earlier-1")) == (0, before)
    assert "4 matches on normal" in said and "9256" not in (out / "matches.csv").read_text()
    assert "Resuming: 4 of 4" in fly(*LANCER, "--out", out, "--again").err


@pytest.mark.parametrize(("lines", "status"), [(3, 2), (8, 0)])
def test_one_pairing_that_differs_is_found_and_a_finished_folder_is_no_error(out, lines, status):
    shutil.copytree(FOLDER / "tournament-finished", out)
    journal = out / "finished.jsonl"
    journal.write_text("".join(journal.read_text().splitlines(True)[:lines]))
    edit(journal, "5c3a9e2f4846f071", "0000000000000000")
    ran = fly(*TOURNAMENT, "--out", out)
    assert (ran.status, ran.err.count(" against ")) == (status, 1)
    assert "nash against hold, hounds, seed 0: digest was 0000000000000000 and is 5c3a" in ran.err
    assert f"{lines} matches on normal" in ran.out


@pytest.mark.parametrize(("name", "cells"), [("sweep-finished", 4), ("sweep-half", 3)])
def test_the_second_releases_sweep_reports_its_own_results(out, name, cells):
    shutil.copytree(FOLDER / name, out)
    summary = json.loads((FOLDER / "sweep-finished" / "summary.json").read_text())
    status, said, err = fly(*SWEEP, "--out", out, "--json")
    for then, now in zip(summary[:cells], json.loads(said), strict=True):
        for key in ("attacker", "sweep", "runs", "captures", "ticks", "median_closest_m"):
            assert now[key] == then[key]
    # That release rounded a pilot's thrust on the testbed.
    assert "pd against evade, thrust 1.5: 20 of 20 encounters differ" in err
    assert (status, contents(out)) == (0 if cells == 4 else 2, contents(FOLDER / name))


def test_another_versions_sweep_resumes_if_each_pairing_and_end_agrees(out, flown):
    words = *QUICK, "--sweep", "thrust=1,2,3", "--out", out
    fly(*words)
    rows = (out / "encounters.csv").read_text()
    from_another_version(out / "duel.json")
    next(out.glob("batches/*")).unlink()
    flown.clear()
    status, _, err = fly(*words)
    assert status == 0 and "Resuming: 33 of 36" in err
    assert (out / "encounters.csv").read_text() == rows
    cells = [batch.cell for batch in flown[:-1]]
    assert len({(x.attacker, x.defender) for x in cells}) == 4 and len(cells) < 8
    assert {x.terms.thrust for x in cells} >= {1, 3}


def test_a_duel_that_differs_shows_the_pairings_that_it_has_and_can_be_flown_again(out):
    fly(*QUICK, "--out", out)
    rows = (out / "encounters.csv").read_text()
    from_another_version(out / "duel.json")
    gone, changed, *_ = out.glob("batches/*")
    gone.unlink()
    with np.load(changed) as file:
        arrays = dict(file)
    arrays["ticks"][1] += 7
    np.savez(changed, **arrays)
    status, said, err = fly(*QUICK, "--out", out)
    assert (status, said.count("%") > 3) == (2, True)
    assert "1 of 3 encounters differ, as where ticks was 67 and is 60" in err
    assert fly(*QUICK, "--out", out, "--again").status == 0
    assert (out / "encounters.csv").read_text() == rows
    assert len(list(out.glob("earlier-1/batches/*"))) == 3


def test_a_newer_games_folder_is_refused_by_name_and_left_alone(out):
    shutil.copytree(FOLDER / "tournament-half", out)
    edit(out / "tournament.json", '"format": 1', '"format": 99')
    before = contents(out)
    assert "from a newer Orbital Defense" in fly(*TOURNAMENT, "--out", out).err
    assert contents(out) == before


@pytest.mark.parametrize(
    "words", [(*TOURNAMENT, "--seconds", 0.1), (*QUICK, "--sweep", "thrust=1,2")]
)
def test_results_that_could_not_be_printed_are_still_kept(monkeypatch, flown, words):
    def closed(_):
        raise BrokenPipeError

    with monkeypatch.context() as patch:
        patch.setattr(printing, "print_json", closed)
        assert fly(*words, "--json").status == 141
    assert (fly(*words).status, len(flown)) == (0, 8)
