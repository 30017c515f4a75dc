"""Runs one of the game's functions in a second process, in a standalone build too."""

import sys
from importlib import import_module

_FLAG = "--second-process"


def standalone() -> bool:
    """Whether this is a build with its own Python inside."""
    return getattr(sys, "frozen", False)


def command_for(target: str, *arguments: str) -> list[str]:
    """`target` is `package.module:function`. It finds `arguments` in `sys.argv[1:]`.

    The process imports from where this one does.
    """
    if standalone():
        return [sys.executable, _FLAG, target, *arguments]
    module, function = target.split(":")
    path = [str(folder) for folder in sys.path]
    code = f"import sys; sys.path[:] = {path!a}; from {module} import {function}; {function}()"
    return [sys.executable, "-P", "-c", code, *arguments]


def run_if_second() -> None:
    """A standalone build has no `-c`, so it calls this first. It returns in the first process."""
    if len(sys.argv) > 2 and sys.argv[1] == _FLAG:
        module, function = sys.argv[2].split(":")
        del sys.argv[1:3]
        sys.exit(getattr(import_module(module), function)())
