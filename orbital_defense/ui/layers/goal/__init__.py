"""A goal in the window. `assets/goals.toml` has the words and the colour of each kind."""

from orbital_defense.ui.layers.goal.layer import GoalLayer
from orbital_defense.ui.layers.goal.story import GoalStory

__all__ = ["GoalLayer", "GoalStory"]
