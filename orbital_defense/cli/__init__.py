"""The `orbital-defense` command. Each subcommand is a thin file here."""

import errno
import io
import os
import sys

from orbital_defense.errors import BadInput
from orbital_defense.text import plain

__all__ = ["main"]

_FILES = (".odr", ".toml")


def main() -> None:
    """Exits 0 when done, 1 when a verification failed, and 2 for bad input."""
    # The matrices here are tiny: BLAS threads only add start-up time and jitter.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")  # it would go to stdout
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
        if _reader_gone(error):
            sys.exit(141)  # as a shell reports a writer whose reader has gone
        print(plain(f"error: {error.filename or 'output'}: {error.strerror}"), file=sys.stderr)
        sys.exit(2)


def _reader_gone(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def _run() -> None:
    words = sys.argv[1:]
    try:
        # The ways in from a desktop, which do not wait for the parser to load.
        if not words or (len(words) == 1 and words[0].casefold().endswith(_FILES)):
            from orbital_defense.ui.app.launch import launch_from_desktop

            launch_from_desktop(*words)
        else:
            from orbital_defense.cli.commands import app
            from orbital_defense.stopping import handled, unwind

            with handled(unwind):
                app(prog_name="orbital-defense")
    except SystemExit as stop:
        # typer and rich exit 1 on a closed pipe, and here that would mean a failed verification.
        if isinstance(stop.__context__, BrokenPipeError):
            raise stop.__context__ from None
        raise
    finally:
        if sys.stdout:
            sys.stdout.flush()
