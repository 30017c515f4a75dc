"""A match as it is drawn. `stage` puts the parts together."""
