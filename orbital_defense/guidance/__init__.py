"""The guidance laws, one a file. Each broadcasts over a leading axis of craft.

A relative state is the pursuer's less the evader's. Every time in this package is orbit time.
"""

from orbital_defense.guidance.saddle import capture_time

__all__ = ["capture_time"]
