"""The rules: commands in, state and events out. No clock, no files, no screen."""

__all__: list[str] = []
