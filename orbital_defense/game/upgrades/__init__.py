"""The upgrades. Each has a card of the same id in `assets/upgrades/`."""
