import csv
import json
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from orbital_defense.cli import main
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.orbit import transition
from orbital_defense.store.scores import Scores
from tests.scenes import CLOSE_PASS, N
from tests.tapes import busy, edited, file_of, fly, frames_of, quiet_setup, saved


@pytest.fixture
def run(monkeypatch, capsys):
    def run(*words):
        monkeypatch.setattr(sys, "argv", ["orbital-defense", *map(str, words)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err)

    return run


@pytest.fixture
def file(tmp_path):
    return saved(tmp_path, busy().content)


def test_a_recorded_sim_has_the_same_keys_and_needs_no_level_file(run, tmp_path):
    level, file = shutil.copy(CLOSE_PASS, tmp_path), tmp_path / "run.odr"
    live = json.loads(run("sim", level, "--seconds", 3, "--record", file, "--json").out)
    Path(level).unlink()
    stored = json.loads(run("replay", file, "--info", "--verify", "--json").out)
    del live["wall_s"]
    assert live.items() <= stored.items()
    assert (stored["verified"], stored["pilot"]) == (True, "hold")


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="these are x86 kernels")
def test_a_replay_made_with_one_blas_kernel_verifies_with_another(tmp_path):
    def game(core, *words):
        command = [sys.executable, "-m", "orbital_defense", *words]
        env = {**os.environ, "OPENBLAS_CORETYPE": core}
        return subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True)

    game("Haswell", "sim", "survival", "--attacker=adaptive", "--seconds=10", "--record=run.odr")
    assert "Verified: all 600 ticks" in game("Prescott", "replay", "run.odr", "--verify").stdout


def test_a_home_made_level_does_not_pass_for_the_shipped_one_of_its_name(run, tmp_path):
    own, file = shutil.copy(CLOSE_PASS, tmp_path / "siege.toml"), tmp_path / "run.odr"
    for level, shipped in ((own, False), ("siege@1", True), ("siege", True)):
        run("sim", level, "--seconds", 0.1, "--record", file)
        info = json.loads(run("replay", file, "--info", "--verify", "--json").out)
        assert (info["level"], info["shipped"], info["verified"]) == ("siege", shipped, True)
        assert ("siege: home-made" in run("replay", file, "--info").out) != shipped


def test_a_failed_verification_exits_1_and_names_the_tick(run, tmp_path):
    file = saved(tmp_path, edited(busy().content, 3, lambda stretch: stretch.events.clear()))
    tick = next(view.tick for view in busy().views[101:] if view.events)
    result = run("replay", file, "--verify", "--json")
    assert (result.status, json.loads(result.out)["first_difference"]) == (1, tick)
    assert f"Tick {tick} " in result.err


def test_a_cut_file_is_described_with_a_warning(run, tmp_path):
    unclosed = file_of(frames_of(busy().content)[:-1])
    result = run("replay", saved(tmp_path, unclosed[:-10]), "--info", "--json")
    assert (result.status, json.loads(result.out)["ticks"]) == (0, 400)
    assert "cut short" in result.err


def test_a_levels_name_stays_plain_text(run, tmp_path):
    content = edited(busy().content, 0, lambda x: x.update(level_name="[red]\x1b[2JHi[/b]"))
    assert "[red] [2JHi[/b]" in run("replay", saved(tmp_path, content), "--info").out


def test_with_no_file_an_option_works_on_the_newest(run):
    assert "none yet" in run("replay", "--info").err
    for level_id in ("older", "newer"):
        fly(Scores(), quiet_setup(level_id=level_id)).finish().result()
    assert json.loads(run("replay", "--json").out)["level"] == "newer"


def test_exported_rows_are_the_live_runs_and_each_leads_to_the_next(run, file, tmp_path):
    assert run("replay", file, "--export", tmp_path / "run.CSV").status == 0
    headings, *rows = csv.reader((tmp_path / "run.CSV").read_text().splitlines())
    assert ",".join(headings) == "tick,time_s,id,kind,x,y,z,vx,vy,vz,ax,ay,az"
    assert [(int(row[0]), int(row[2]), row[3]) for row in rows] == [
        (view.tick, body.id, body.kind) for view in busy().views for body in view.roster.bodies
    ]
    assert float(rows[-1][1]) == pytest.approx(busy().summary.ticks * TICK_ORBIT_S)
    numbers = np.array([row[4:] for row in rows], dtype=float)
    assert np.abs(numbers[:, :6] - np.vstack([view.states for view in busy().views])).max() < 1e-6

    index = {(int(row[0]), row[2]): place for place, row in enumerate(rows)}
    pairs = [(place, index.get((tick + 1, key))) for (tick, key), place in index.items()]
    now, then = np.array([pair for pair in pairs if pair[1]]).T
    stepped = numbers[now] @ np.hstack(transition(N, TICK_ORBIT_S)).T
    assert np.abs(stepped - numbers[then, :6]).max() < 1e-5


def test_a_clip_starts_at_at_and_lasts_for_seconds(run, file, tmp_path):
    run("replay", file, "--export", tmp_path / "clip.csv", "--at", 1, "--seconds", 0.5)
    rows = csv.DictReader((tmp_path / "clip.csv").read_text().splitlines())
    assert {int(row["tick"]) for row in rows} == set(range(60, 91))


def test_an_export_never_destroys_its_input(run, file):
    disguised = file.rename(file.with_suffix(".csv"))
    result = run("replay", disguised, "--export", disguised)
    assert (result.status, disguised.read_bytes()) == (2, busy().content)


def test_an_export_that_fails_leaves_the_old_file_and_no_half_of_the_new(run, file, monkeypatch):
    def export(replay, out, at_play_s, seconds, size, progress):
        assert (out.suffix, at_play_s, seconds, size) == (".gif", 2.0, 1.0, (640, 360))
        out.write_bytes(b"half")
        progress(1, 2)
        raise OSError(28, "No space left on device")

    monkeypatch.setitem(
        sys.modules, "orbital_defense.ui.export.replay_export", SimpleNamespace(export=export)
    )
    out = file.with_name("clip.gif")
    out.write_bytes(b"old")
    result = run("replay", file, "--export", out, "--at=2", "--seconds=1", "--size=640x360")
    assert (result.status, out.read_bytes(), set(out.parent.iterdir())) == (2, b"old", {file, out})
    assert "no space left" in result.err


def test_with_no_option_it_opens_the_viewer_or_the_browser(run, file, monkeypatch):
    calls = []
    launch = SimpleNamespace(watch=lambda *call: calls.append(call))
    monkeypatch.setitem(sys.modules, "orbital_defense.ui.app.launch", launch)
    run("replay", file, "--at", 2)
    run("replay")
    assert run("replay", CLOSE_PASS).status == 2
    assert calls == [(file, 2.0), (None, 0.0)]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--export out.avi", "must end in .csv"),
        ("--export out.png --at nan", "--at must be a finite number"),
        ("--export out.png --at 8", "plays for 7.10 s"),
        ("--export out.gif --seconds -1", "--seconds must be"),
        ("--export out.png --size 99999x5", "--size must be"),
        ("--export saved.odr/out.csv", "cannot export"),
        ("--size 640x360", "go with --export"),
    ],
)
def test_bad_options_exit_2_and_name_the_cause(run, file, monkeypatch, words, cause):
    monkeypatch.chdir(file.parent)
    result = run("replay", file, *words.split())
    assert (result.status, result.out, list(file.parent.iterdir())) == (2, "", [file])
    assert cause in result.err
