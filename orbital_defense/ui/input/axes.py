"""Where a pad's axes rest, worked out from their readings.

SDL lists accelerometers and pedals as joysticks, and they rest far from the centre. Many drivers
also give exactly 0 for an axis until its first true reading, so a leap from that 0 shows where the
axis has been all along.
"""

_CENTRE = 0.35
_LEAP = 0.55
_END = 0.99  # a D-pad that is wired as an axis goes straight here


class Centred:
    """A centred axis reads 0 until it has been near its centre."""

    def __init__(self, *, proven: bool = False) -> None:
        self._proven = proven
        self._only_zeros: bool | None = None  # None before the first reading

    def read(self, value: float, dead_zone: float = 0.0) -> float:
        size = abs(value)
        if not size and self._only_zeros is not False:
            self._only_zeros = True
            return 0.0
        pushed = bool(self._only_zeros) and not _LEAP <= size < _END
        self._proven |= pushed or size <= max(_CENTRE, dead_zone)
        self._only_zeros = False
        return value if self._proven else 0.0


class Spare:
    """A spare axis is an unknown pad's third or later. It may be a stick, a trigger or a pedal."""

    def __init__(self, first: float) -> None:
        self._rest = self._last = first
        self._only_zeros = not first
        self._resting_side = 0.0  # the sign of the end that it rests at, if it hid that at first

    def read(self, value: float) -> float:
        """Returns how far the axis is from rest."""
        if self._only_zeros and value:
            self._only_zeros = False
            if abs(value) >= _LEAP and value < _END:
                self._resting_side = value / abs(value)
        elif not value and self._last * self._resting_side >= _END:
            self._resting_side = 0.0  # it sprang back to the centre, so it is a D-pad
        self._last = value
        return 0.0 if value * self._resting_side > 0 else value - self._rest
