"""Escort: its list of levels, and what is shown of the ward in and after a fight."""
