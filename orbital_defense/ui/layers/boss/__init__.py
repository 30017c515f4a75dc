"""A boss in the window."""

from orbital_defense.ui.layers.boss.layer import BossLayer, BossSoundtrack, BossStory

__all__ = ["BossLayer", "BossSoundtrack", "BossStory"]
