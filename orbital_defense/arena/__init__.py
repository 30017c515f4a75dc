"""Many matches with no window, and all that a pilot of your own needs: see docs/pilots.md."""

from orbital_defense.arena.policies.pilot import PolicyPilot
from orbital_defense.arena.testbed.batch_view import BatchView
from orbital_defense.game.command import Command
from orbital_defense.match.bots.views import AttackerView, DefenderView, Track

__all__ = ["AttackerView", "BatchView", "Command", "DefenderView", "PolicyPilot", "Track"]
