"""The run's screens: its menu, its picks, what it adds to a fight, and its debrief."""
