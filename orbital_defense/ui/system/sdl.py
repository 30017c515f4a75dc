"""pygame's own copy of SDL, for the few calls that pygame lacks or makes under the GIL."""

import ctypes
import sys
from collections.abc import Callable
from importlib import import_module

_LIBRARIES = {"SDL": ("SDL2.dll", "pygame.base"), "Mix": ("SDL2_mixer.dll", "pygame.mixer")}


def function(name: str) -> Callable[..., int] | None:
    """None if this build of pygame hides it. A call lets other threads run."""
    dll, module = _LIBRARIES[name.partition("_")[0]]
    try:
        # Windows finds a loaded library by name. Elsewhere a look-up also searches what it links.
        path = import_module(module).__file__
        found: Callable[..., int] = ctypes.CDLL(dll if sys.platform == "win32" else path)[name]
    except (ImportError, OSError, AttributeError):
        return None
    return found


def address(name: str) -> Callable[..., int | None] | None:
    """Like `function`, for one that returns a pointer."""
    if found := function(name):
        found.restype = ctypes.c_void_p  # type: ignore[attr-defined]
    return found
