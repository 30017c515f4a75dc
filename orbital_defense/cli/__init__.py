"""The `orbital-defense` command. Each subcommand is a thin file here."""

import os
import sys

from orbital_defense.errors import BadInput
from orbital_defense.text import plain

__all__ = ["main"]


def main() -> None:
    """Exits 0 when done, 1 when a verification failed, and 2 for bad input."""
    # The matrices here are tiny: BLAS threads only add start-up time and jitter.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        if len(sys.argv) > 1:
            from orbital_defense.cli.commands import app

            app(prog_name="orbital-defense")
        else:  # the usual way in, so it does not wait for the parser to load
            from orbital_defense.ui.launch import launch

            launch()
    except BadInput as error:
        for line in str(error).split("\n"):
            print(f"error: {plain(line)}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
