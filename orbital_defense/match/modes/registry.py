"""The modes that are more than a plain fight, by a level's `mode`."""

from orbital_defense.match.modes.escape import EscapeMode
from orbital_defense.match.modes.mode import Mode
from orbital_defense.match.modes.versus import Versus
from orbital_defense.store.replay.header import Prologue

_MODES: dict[str, type[Mode]] = {"escape": EscapeMode, "versus": Versus}


def mode_of(name: str, prologue: Prologue | None = None) -> Mode:
    """A prologue goes to the mode that wrote it, which refuses a level that is not its own."""
    if prologue and prologue.mode in _MODES:
        name = prologue.mode
    return _MODES.get(name, Mode)(prologue)
