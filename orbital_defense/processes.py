"""Runs one of the game's functions in a second process, in a standalone build too."""

import sys

SECOND = "--second-process"  # a standalone build has no `-c`, so its entry point looks for this


def standalone() -> bool:
    """Whether this is a build with its own Python inside."""
    return getattr(sys, "frozen", False)


def command_for(target: str, *arguments: str) -> list[str]:
    """`target` is `package.module:function`. It finds `arguments` in `sys.argv[1:]`.

    The process imports from where this one does.
    """
    if standalone():
        return [sys.executable, SECOND, target, *arguments]
    module, function = target.split(":")
    path = [str(folder) for folder in sys.path]
    code = f"import sys; sys.path[:] = {path!a}; from {module} import {function}; {function}()"
    return [sys.executable, "-P", "-c", code, *arguments]
