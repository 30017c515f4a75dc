"""Matches with no window, and all that a pilot of your own needs: see docs/pilots.md."""

from orbital_defense.arena.bots.views import AttackerView, DefenderView, Track
from orbital_defense.game.command import Command

__all__ = ["AttackerView", "Command", "DefenderView", "Track"]
