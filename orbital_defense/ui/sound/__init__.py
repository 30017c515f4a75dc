"""Sound, synthesised from `assets/sounds.toml`. The window needs only `speakers.Speakers`."""
