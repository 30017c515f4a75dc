"""Matches with no window."""

__all__: list[str] = []
