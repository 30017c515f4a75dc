"""Whatever a command can fly, it can plot, and a plot that fails costs nothing else."""

import json

import pytest
from msgspec.structs import replace

from benchmarks.duels import duel
from orbital_defense.arena import charts
from orbital_defense.arena.duel import plots
from orbital_defense.arena.duel.plan import OPTIONS, plan_for
from orbital_defense.arena.testbed.options import terms_for
from tests.cli.terminal import run
from tests.match.bots import short_level

PILOT = """
class Pilot:
    def __init__(self, mode=0):
        pass

    def command_batch(self, view):
        return -view.from_goal[:, :3]
"""
BRIEF = "--defender", "hold", "--runs", 2, "--seconds", 0.5
# For each option: values to sweep, and the options without which it would do nothing.
SWEEPS = {
    "attacker": ("pd,gutman", {}),
    "defender": ("hold,flee", {}),
    "runs": ("1,40", {}),
    "seed": ("0,9223372036854775807", {}),
    "thrust": ("1,1.5", {}),
    "fuel": ("0.1,100", {}),
    "defender_fuel": ("0,30", {}),
    "range": ("300,200", {}),
    "seconds": ("1", {}),
    "task": ("capture,shade", {}),
    "pack": ("1,2", {}),
    "debris": ("0,3", {}),
    "space": ("plane,3d", {}),
    "altitude_km": ("500,36000", {}),
    "radius": ("1,2,3,4,5,6,7", {}),
    "speed_limit": ("0.1,1", {"task": "rendezvous"}),
    "truth": ("cw,j2", {}),
    "eccentricity": ("0,0.01", {"truth": "j2"}),
    "inclination_deg": ("0,90", {"truth": "j2", "space": "3d"}),
    "noise": ("0,10:0.5", {}),
    "delay_ticks": ("0,6", {}),
    "filter": ("kalman,none", {"noise": "1,0"}),
    "defender_noise": ("0,10", {}),
    "defender_delay_ticks": ("1,60", {}),
    "defender_filter": ("kalman,none", {"defender_noise": "1,0"}),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "_old$a^$.py").write_text(PILOT)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="module")
def report():
    return duel("pd", "hold", terms_for("pd", seconds=0.5), 3, 0)


@pytest.fixture
def page_of(monkeypatch, report):
    """The figure for a plan, with one panel and not yet painted, since painting is slow."""
    measures = plots._measures([report])[:1]
    monkeypatch.setattr(plots, "_measures", lambda reports: measures)
    monkeypatch.setattr(plots, "as_png", lambda page: page)
    return lambda plan: plots.figures_png(
        plan, [replace(report, terms=cell.terms, sweep=dict(cell.sweep)) for cell in plan.cells]
    )


@pytest.mark.parametrize("option", OPTIONS)
def test_a_sweep_of_any_option_has_a_point_for_each_value(page_of, option):
    values, needs = SWEEPS[option]
    (axes,) = page_of(plan_for(needs, [f"{option}={values}"])).axes
    assert len(set(axes.lines[0].get_xdata())) == len(values.split(","))


@pytest.mark.parametrize(
    ("values", "ticks"),
    [
        ("1,2", ["1", "2"]),
        ("-1,2.5", ["-1", "2.5"]),
        ("True,False", ["True", "False"]),
        ("'auto',0.5", ["auto", "0.5"]),
        ("0.5,'$^$',None,True", ["0.5", "$^$", "None", "True"]),
        (f"1,{10**400}", ["1", "…" + "0" * 23]),
        ("-1e308,1e308", ["-1e+308", "1e+308"]),
    ],
    ids=lambda given: str(given)[:20],
)
def test_a_pilots_argument_is_plotted_whatever_its_type(page_of, values, ticks):
    options, sweep = {"attacker": "_old$a^$.py:Pilot"}, f"attacker.mode={values}"
    for sweeps in ([sweep], [sweep, "pack=1,2"]):
        axes = page_of(plan_for(options, sweeps)).axes[0]
        assert [tick.get_text() for tick in axes.get_xticklabels()] == ticks


def test_the_legend_names_every_pilot_as_it_is_spelt(page_of):
    page = page_of(plan_for({"attacker": "_old$a^$.py:Pilot,pd"}, ["pack=1,2"]))
    names = [text.get_text() for text in page.legends[0].get_texts()]
    assert names == ["_old$a^$.py:Pilot against evade", "pd against evade"]


def test_odd_names_and_values_reach_the_files(folder):
    sweep = "--sweep", "attacker.mode='$^$',None", "--out", "out", "--json"
    status, out, err = run("duel", "--attacker", "_old$a^$.py:Pilot", *BRIEF, *sweep)
    assert (status, err) == (0, "The results are in out\n")
    assert [each["sweep"]["attacker.mode"] for each in json.loads(out)] == ["$^$", None]
    assert len(list(folder.glob("out/*.png"))) == 2


@pytest.mark.parametrize("word", ["1e999", "1j", "b'x'", "[1]", "()"])
def test_a_value_that_no_table_could_hold_is_refused(word):
    ran = run("duel", "--attacker", "_old$a^$.py:Pilot", "--sweep", f"attacker.mode=1,{word}")
    assert (ran.status, ran.out) == (2, "")
    assert "takes finite numbers, True, False, None or quoted text" in ran.err


@pytest.mark.parametrize(
    ("words", "table", "notes"),
    [
        (("duel", "--attacker", "pd", *BRIEF), "capture rate", 2),
        (("lab", "drift", "--orbits", 0.1), "PD feedback", 2),
        (
            ("tournament", "--levels=short.toml", "--attackers=pd", "--defenders=hold", "--jobs=1"),
            "Defenders, best first",
            1,
        ),
    ],
)
def test_a_plot_that_fails_is_a_note_beside_the_table(folder, monkeypatch, words, table, notes):
    def fail(*_):
        raise OverflowError("too many pixels")

    short_level(folder)
    monkeypatch.setattr(charts, "extra", fail)
    status, out, err = run(*words, "--out", "out")
    assert status == 0 and table in out
    assert err.count("could not be drawn (OverflowError: too many pixels)") == notes
    assert list(folder.glob("out/*.json"))


def test_a_plot_that_cannot_be_saved_costs_neither_the_table_nor_the_next_plot(folder):
    (folder / "out" / "drift-error.png").mkdir(parents=True)
    status, out, err = run("lab", "drift", "--orbits", 0.1, "--out", "out")
    assert status == 0 and "PD feedback" in out
    assert "No drift-error.png: cannot write" in err
    assert (folder / "out" / "drift-fuel.png").is_file()
