"""pygame's own copy of SDL, for the few calls that pygame lacks or makes under the GIL."""

import ctypes
import sys
from collections.abc import Callable
from importlib import import_module

_LIBRARIES = {"SDL": ("SDL2.dll", "pygame.base"), "Mix": ("SDL2_mixer.dll", "pygame.mixer")}


def function(name: str) -> Callable[..., int] | None:
    """Finds an SDL function, unless this pygame hides it. A call lets other threads run."""
    dll, module = _LIBRARIES[name.partition("_")[0]]
    try:
        found: Callable[..., int] = _loaded(dll, import_module(module).__file__)[name]
    except (ImportError, OSError, AttributeError):
        return None
    return found


def address(name: str) -> Callable[..., int | None] | None:
    """Finds an SDL function that returns a pointer."""
    if found := function(name):
        found.restype = ctypes.c_void_p  # type: ignore[attr-defined]
    return found


def _loaded(dll: str, importer: str | None) -> ctypes.CDLL:
    if sys.platform != "win32":
        return ctypes.CDLL(importer)  # a look-up also searches what it links
    # By handle, since in the standalone game the name would load a second copy.
    handle_of = ctypes.WinDLL("kernel32").GetModuleHandleW
    handle_of.restype = ctypes.c_void_p
    if not (handle := handle_of(dll)):
        raise OSError(f"{dll} is not loaded")
    return ctypes.CDLL(dll, handle=handle)
