"""What the parser owes every command. `.ci/versions` runs these on the oldest and newest typer."""

import pytest
from typer.main import get_command

from orbital_defense.arena.testbed.options import terms_for
from orbital_defense.cli.commands import app
from orbital_defense.errors import BadInput
from tests.cli.terminal import run


def commands(command, words=()):
    yield words, command
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, (*words, name))


COMMANDS = dict(commands(get_command(app)))


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_every_command_has_help_and_refuses_what_it_cannot_parse(words):
    status, out, _ = run(*words, "--help")
    assert status == 0 and "Usage" in out
    needs_a_value = (x for x in COMMANDS[words].params if not getattr(x, "is_flag", True))
    for option in ("--no-such", *[param.opts[0] for param in needs_a_value][:1]):
        status, out, err = run(*words, option)
        assert (status, out) == (2, "") and option in err


@pytest.mark.parametrize("words", ["sim", "levels check"])
def test_a_missing_argument_is_named(words):
    status, out, err = run(*words.split())
    assert (status, out) == (2, "") and "Missing argument" in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("duel --range 20", "--radius 30 (the default) is not less than --range 20,"),
        ("duel --range 30 --task guard", "--radius 30 (the default)"),
        ("duel --sweep range=500,20 --task rendezvous", "--radius 30 (the default)"),
        ("duel --sweep task=shade,capture --range 20", "--radius 30 (the default)"),
        ("duel --radius 1200", "--radius 1200 is not less than --range 1200 (the default)"),
        ("duel --altitude-km 100.5", "could start in the atmosphere"),
        ("duel --truth kepler --eccentricity 0.1", "dips into the atmosphere"),
        ("lab hybrid --evader-accel 10", "must exceed --evader-accel"),
        ("lab hybrid --start-m 0 0 1", "already within --capture-radius"),
        ("lab reach --pursuer-km 7200 8500", "at least 1 m/s apart"),
    ],
)
def test_a_default_is_checked_like_a_given_value(words, cause):
    status, out, err = run(*words.split())
    assert (status, out) == (2, "") and cause in err


def test_the_learning_environments_terms_check_the_default_radius_too():
    assert (
        terms_for("pd", range=20, radius=5).range_m
        == terms_for("pd", range=20, task="shade").range_m
    )
    with pytest.raises(BadInput, match="would start inside"):
        terms_for("pd", range=20)
