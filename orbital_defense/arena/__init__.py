"""Many matches with no window, and all that a pilot of your own needs: see docs/pilots.md."""

from importlib import import_module
from typing import TYPE_CHECKING

from orbital_defense.arena.views import AttackerView, DefenderView, Track
from orbital_defense.game.command import Command

__all__ = ["AttackerView", "BatchView", "Command", "DefenderView", "PolicyPilot", "Track"]

if TYPE_CHECKING:
    from orbital_defense.arena.hosting.host.batch_view import BatchView
    from orbital_defense.arena.hosting.host.policy import PolicyPilot
else:  # they bring the testbed with them, and every pilot's process imports this as it starts
    _HOMES = {"BatchView": "batch_view", "PolicyPilot": "policy"}

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.hosting.host.{_HOMES[name]}"), name)

    def __dir__():
        return sorted({*globals(), *__all__})
