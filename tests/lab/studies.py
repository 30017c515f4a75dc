"""Runs the lab's command in this process, as a user would type it."""

import json
import sys
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from orbital_defense.cli import main


def lab(*words):
    """The exit status, stdout and stderr."""
    out, err = StringIO(), StringIO()
    argv = ["orbital-defense", "lab", *map(str, words)]
    with patch.object(sys, "argv", argv), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as stop:
            return stop.code, out.getvalue(), err.getvalue()
    raise AssertionError("the command did not exit")


def findings(*words):
    """Our figures and the paper's, each by id."""
    status, out, err = lab(*words, "--json")
    assert status == 0, err
    return _columns(json.loads(out))[:2]


class Study(NamedTuple):
    ours: dict
    paper: dict
    spread: dict
    folder: Path
    printed: str

    def document(self, name):
        return json.loads((self.folder / f"{name}.json").read_bytes())


def written(folder, name, *words):
    """Runs a study with `--out`."""
    status, out, err = lab(name, *words, "--out", folder)
    assert status == 0, err
    columns = _columns(json.loads((folder / f"{name}.json").read_bytes()))
    return Study(*columns, folder, " ".join(out.split()))


def _columns(summary):
    found = summary["findings"]
    assert len({x["id"] for x in found}) == len(found)
    return [{x["id"]: x[column] for x in found} for column in ("ours", "paper", "spread")]


def plots(folder):
    pngs = sorted(folder.glob("*.png"))
    assert all(png.read_bytes().startswith(b"\x89PNG") for png in pngs)
    return [png.stem for png in pngs]
