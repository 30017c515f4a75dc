"""Captions beside things in play. Each keeps its side until something else needs the room."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from pygame import FRect

from orbital_defense.ui.draw.canvas import Anchor, Canvas, Point
from orbital_defense.ui.draw.palette import NIGHT, Colour

_SIZE, _PITCH = 13, 15
_SIDES: tuple[tuple[int, int, Anchor], ...] = (
    (0, 1, "centre"),
    (0, -1, "centre"),
    (1, 0, "left"),
    (-1, 0, "right"),
)
# Places to try, as a side and a shift down in the label's own heights. Only a vital one shifts.
_BESIDE = [(side, 0) for side in range(len(_SIDES))]
_STACKED = [
    (side, way * steps)
    for steps in (1, 2)
    for side, (_, down, _) in enumerate(_SIDES)
    for way in ((down,) if down else (1, -1))
]


class _Label(NamedTuple):
    key: Hashable
    at: Point
    clearance: float
    lines: Sequence[str]
    colour: Colour
    vital: bool


class Labels:
    def __init__(self) -> None:
        self._waiting: dict[Hashable, _Label] = {}
        self._sides: dict[Hashable, int] = {}

    def add(
        self,
        key: Hashable,
        at: Point,
        clearance: float,
        lines: Sequence[str],
        colour: Colour,
        *,
        vital: bool = False,
    ) -> None:
        """A label that is not `vital` is left out when there is no room for it.

        Lines added earlier under the same key go below these.
        """
        earlier = self._waiting[key].lines if key in self._waiting else ()
        self._waiting[key] = _Label(key, at, clearance, [*lines, *earlier], colour, vital)

    def draw(self, canvas: Canvas, frame: FRect, taken: list[FRect]) -> None:
        """Draw the labels added since the last call, clear of `taken` and of each other."""
        waiting, self._waiting = self._waiting.values(), {}
        before, self._sides = self._sides, {}
        for label in sorted(waiting, key=lambda label: (not label.vital, len(label.lines))):
            # Rounded up, so that a changing number does not change the side.
            widest = max(canvas.width(line, _SIZE) for line in label.lines)
            size = (widest // 12 + 1) * 12, _PITCH * len(label.lines)
            place = _place(label, size, before.get(label.key, 0), frame, taken)
            if place is None:
                continue
            side, box = place
            self._sides[label.key] = side
            taken.append(box)
            canvas.panel(box.inflate(4, 2), NIGHT, NIGHT, 0.6)
            anchor = _SIDES[side][2]
            x = {"left": box.left + 2, "centre": box.centerx, "right": box.right - 2}[anchor]
            for number, line in enumerate(label.lines):
                at = x, box.top + (number + 0.5) * _PITCH
                canvas.text(line, at, _SIZE, label.colour, anchor, bold=number == 0)


def _place(
    label: _Label, size: Point, last_side: int, frame: FRect, taken: list[FRect]
) -> tuple[int, FRect] | None:
    """The first place that is free. A vital label with none takes the least crowded."""
    crowded = []
    for side, shift in ((last_side, 0), *_BESIDE, *_STACKED * label.vital):
        if frame.contains(box := _box(label, size, side).move(0, shift * (size[1] + 1))):
            if box.collidelist(taken) < 0:
                return side, box
            crowded.append((side, box))
    return min(crowded, key=lambda x: _overlap(x[1], taken), default=None) if label.vital else None


def _overlap(box: FRect, taken: list[FRect]) -> float:
    return sum(part.width * part.height for part in map(box.clip, taken))


def _box(label: _Label, size: Point, side: int) -> FRect:
    across, down, _ = _SIDES[side]
    box = FRect((0, 0), size)
    box.centerx = label.at[0] + across * (label.clearance + size[0] / 2)
    box.centery = label.at[1] + down * (label.clearance + size[1] / 2)
    return box
