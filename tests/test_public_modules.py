"""The public modules can be imported whole and inspected, whichever extras are installed."""

import importlib
import inspect
import pydoc
import subprocess
import sys

import pytest

from orbital_defense.errors import BadInput

PUBLIC = ["", ".orbit", ".guidance", ".arena", ".arena.rl", ".cli"]
EXTRAS = ["gymnasium", "pettingzoo", "stable_baselines3", "torch", "matplotlib", "onnxruntime"]


def look_through(name):
    module, starred = importlib.import_module(f"orbital_defense{name}"), {}
    exec(f"from orbital_defense{name} import *", starred)
    members, page = dict(inspect.getmembers(module)), pydoc.plain(pydoc.render_doc(module))
    for public in set(module.__all__) - {"__version__"}:
        assert callable(starred[public]) and callable(members[public]) and public in page


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_module_shows_all_its_names(name):
    look_through(name)


@pytest.mark.parametrize("missing", [["stable_baselines3"], ["pettingzoo"], EXTRAS[1:]])
def test_the_learning_module_does_so_with_some_extras_missing(monkeypatch, missing):
    for library in missing:
        monkeypatch.setitem(sys.modules, library, None)
    look_through(".arena.rl")


def test_they_all_do_so_with_no_extra_at_all():
    script = (
        f"import importlib, inspect, pydoc, sys\nsys.modules.update(dict.fromkeys({EXTRAS}))\n"
        f"{inspect.getsource(look_through)}\nfor name in {PUBLIC}: look_through(name)"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (0, "")


def test_a_name_whose_library_is_missing_says_what_to_install_when_called(monkeypatch):
    monkeypatch.setitem(sys.modules, "stable_baselines3", None)
    from orbital_defense.arena.rl import sb3_vec_env

    assert 'pip install ".[train]"' in inspect.getdoc(sb3_vec_env)
    with pytest.raises(BadInput, match=r"this needs the train extra"):
        sb3_vec_env()
