"""The run's screens: its menu, its picks and its debrief."""
