"""Escort's list of levels. What a fight shows of the ward is in `ui/layers/ward.py`."""
