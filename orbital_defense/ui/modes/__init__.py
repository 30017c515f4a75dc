"""Each mode's own screens, a folder for each."""
