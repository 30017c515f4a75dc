"""Sound, synthesised from recipes in `assets/`. The window needs only `speakers.Speakers`."""
