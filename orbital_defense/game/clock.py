"""The two clocks. Names ending in `play_s` or `ticks` are play time; `orbit_s` is orbit time."""

TICKS_PER_PLAY_S = 60
WARP = 200
TICK_ORBIT_S = WARP / TICKS_PER_PLAY_S


def ticks(play_s: float) -> int:
    return round(play_s * TICKS_PER_PLAY_S)
