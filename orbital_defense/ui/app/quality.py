"""What a slow machine gives up to hold its frame rate: first dust, and then resolution."""

_PIXELS = (1920 * 1080, 1600 * 900, 1280 * 720)
_TIGHT, _EASY = 0.8, 0.6  # shares of a frame that were spent working
_SMOOTHING = 0.15
_THINNING, _THICKENING = 0.04, 0.004  # of the dust, in a frame
_SLOWEST_FRAME_S = 1 / 60  # resolution is never given up for more than this rate
_PATIENCE_FRAMES = 120


class Quality:
    def __init__(self) -> None:
        self.dust = 1.0  # the share of it that is drawn
        self._step = 0
        self._work_s = 0.0
        self._late_frames = 0

    @property
    def most_pixels(self) -> int:
        """The resolution only falls, since each change rebuilds the sky and every sprite."""
        return _PIXELS[self._step]

    def note(self, work_s: float, frame_s: float) -> None:
        """One long frame, such as a level's first, counts for no more than a late one."""
        self._work_s += _SMOOTHING * (min(work_s, 1.2 * _SLOWEST_FRAME_S) - self._work_s)
        if self._work_s > _TIGHT * frame_s:
            self.dust = max(0.0, self.dust - _THINNING)
        elif self._work_s < _EASY * frame_s:
            self.dust = min(1.0, self.dust + _THICKENING)
        late = not self.dust and self._work_s > 0.9 * _SLOWEST_FRAME_S
        self._late_frames = self._late_frames + 1 if late else 0
        if self._late_frames > _PATIENCE_FRAMES:
            self._step, self._late_frames = min(self._step + 1, len(_PIXELS) - 1), 0
