"""The campaign's list of levels."""
