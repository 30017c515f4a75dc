"""The rules turn commands into state and events, with no clock, files or screen."""

__all__: list[str] = []
