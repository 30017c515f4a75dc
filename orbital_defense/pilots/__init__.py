"""Pilots turn what a craft can see into its command."""

__all__: list[str] = []
