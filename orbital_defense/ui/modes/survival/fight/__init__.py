"""What a run adds to the picture of a fight. `stage.py` puts it together."""
