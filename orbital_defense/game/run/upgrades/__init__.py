"""The upgrades, a family to a file. Their names and lines are in `assets/run.toml`."""
