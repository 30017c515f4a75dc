"""`released.json` holds what each study took, printed and wrote in the first release."""

import json
from pathlib import Path

import pytest
import typer
from pytest import approx

from orbital_defense.cli.lab import app

RELEASED = json.loads(Path(__file__).with_name("released.json").read_bytes())
pytestmark = pytest.mark.parametrize("name", RELEASED)


def key_paths(value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}/{key}"
            yield from key_paths(inner, f"{path}/{key}")
    elif isinstance(value, list) and value:
        yield f"{path}[]"
        yield from key_paths(value[0], f"{path}[]")


def test_released_flags_files_and_keys_are_all_still_there(study, name):
    found, released = study(name), RELEASED[name]
    params = typer.main.get_command(app).commands[name].params
    assert set(released["flags"]) <= {flag for param in params for flag in param.opts}
    assert set(released["files"]) <= {path.name for path in found.folder.iterdir()}
    for file, paths in released["keys"].items():
        assert set(paths) <= set(key_paths(found.document(file)))
    assert released["settings"].items() <= found.document(name)["settings"].items()


def test_released_findings_keep_their_ids_units_and_figures(study, name):
    now = {x["id"]: x for x in study(name).document(name)["findings"]}
    # The norm-based law flew on a stale plan then, which moved its chases by up to a few percent.
    tolerance = 0.05 if name == "hybrid" else 1e-4
    for key, (ours, paper, unit) in RELEASED[name]["findings"].items():
        figure = approx(ours, rel=tolerance, abs=1e-9) if isinstance(ours, float) else ours
        assert now[key]["ours"] == figure, key
        assert (now[key]["paper"], now[key]["unit"]) == (approx(paper), unit), key
