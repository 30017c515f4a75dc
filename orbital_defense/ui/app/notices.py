"""Sentences shown over any screen, one at a time, for long enough to read."""

from collections import deque

from pygame import FRect

from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import BATTERY

_LEAST_S, _S_A_LETTER = 2.5, 0.045
_WIDTH, _MOST_LINES = 720, 4


class Notices:
    def __init__(self) -> None:
        self.waiting: deque[str] = deque()
        self._said: set[str] = set()
        self._age_s = 0.0

    def say(self, notice: str) -> None:
        if notice not in self.waiting:
            self.waiting.append(notice)

    def say_once(self, notice: str) -> None:
        if notice not in self._said:
            self._said.add(notice)
            self.say(notice)

    def draw(self, canvas: Canvas, wall_s: float) -> None:
        if not self.waiting:
            return
        notice = self.waiting[0]
        lines = canvas.lines(notice, 15, _WIDTH)[:_MOST_LINES]
        text = FRect(canvas.rect.centerx - _WIDTH / 2, 79, _WIDTH, 20.25 * len(lines))
        box = text.inflate(max(canvas.width(line, 15) for line in lines) + 36 - _WIDTH, 18)
        for _ in range(2):  # so that nothing shows through
            canvas.panel(box, BATTERY)
        canvas.paragraph(notice, text, 15, anchor="centre")
        self._age_s += wall_s
        if self._age_s > _LEAST_S + _S_A_LETTER * len(notice):
            self.waiting.popleft()
            self._age_s = 0.0
