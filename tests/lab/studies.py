"""Runs the lab's command in this process, as a user would type it."""

import json
import sys
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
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
    found = json.loads(out)["findings"]
    assert len({x["id"] for x in found}) == len(found)
    return {x["id"]: x["ours"] for x in found}, {x["id"]: x["paper"] for x in found}


def plots(folder):
    pngs = sorted(folder.glob("*.png"))
    assert all(png.read_bytes().startswith(b"\x89PNG") for png in pngs)
    return [png.stem for png in pngs]
