"""The `orbital-defense` command. Each subcommand is a thin file here."""

import io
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
        _run()
    except BadInput as error:
        for line in str(error).split("\n"):
            print(f"error: {plain(line)}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.stdout = io.StringIO()  # or Python tries to write it again as it exits
        if isinstance(error, BrokenPipeError):
            sys.exit(141)  # as a shell reports a writer whose reader has gone
        print(plain(f"error: {error.filename or 'output'}: {error.strerror}"), file=sys.stderr)
        sys.exit(2)


def _run() -> None:
    try:
        if len(sys.argv) > 1:
            from orbital_defense.cli.commands import app

            app(prog_name="orbital-defense")
        else:  # the usual way in, so it does not wait for the parser to load
            from orbital_defense.ui.app.launch import launch

            launch()
    except SystemExit as stop:
        # typer and rich exit 1 on a closed pipe, and here that would mean a failed verification.
        if isinstance(stop.__context__, BrokenPipeError):
            raise stop.__context__ from None
        raise
    finally:
        if sys.stdout:
            sys.stdout.flush()
