"""Runs the command in this process, as a shell would."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

from orbital_defense.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def run(*words) -> Ran:
    out, err, status = io.StringIO(), io.StringIO(), 0
    argv = ["orbital-defense", *map(str, words)]
    with patch.object(sys, "argv", argv), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
    return Ran(status, out.getvalue(), err.getvalue())
