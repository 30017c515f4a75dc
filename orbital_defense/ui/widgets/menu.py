"""A screen of widgets, with one focus that the keyboard, the mouse and a pad all move."""

import math

from pygame import FRect

from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import FAINT, INK, OWN
from orbital_defense.ui.input.signals import DIRECTIONS, Nav, Press
from orbital_defense.ui.widgets.buttons import Button, Widget, draw_prompts

_PAGE = (1100, 640)  # at most; at least 976×560


class Menu(AppScene):
    heading = ""  # with one, it also has a button for going back
    list_width = 0  # of the widgets that scroll, if they do not fill the page
    list_margin = 0  # or else the room to leave at their right

    def __init__(self, app: App) -> None:
        self.app = app
        self.focus = 0
        self._lit: dict[int, float] = {}
        self._scroll = self._wanted_scroll = 0.0
        self._following = True  # the scroll follows the focus, until the wheel takes it

    def widgets(self, page: FRect) -> list[Widget]:
        raise NotImplementedError

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        """A menu draws here whatever is not a widget."""

    def draw_behind(self, canvas: Canvas) -> None:
        self.app.attract.draw(canvas)
        canvas.shade(0.42)

    def scroll_box(self, page: FRect) -> FRect:
        """Returns the box in which the widgets that scroll are seen."""
        wide = self.list_width or page.width - self.list_margin
        return FRect(page.left, page.top + 60, wide, page.height - 106)

    def back(self) -> None:
        self.app.speakers.cue("back")
        self.app.pop()

    @property
    def page(self) -> FRect:
        whole = self.app.canvas.rect
        size = min(whole.width - 48, _PAGE[0]), min(whole.height - 16, _PAGE[1])
        return FRect((0, 0), size).move_to(center=whole.center)

    def laid_out(self) -> list[Widget]:
        page = self.page
        widgets = self.widgets(page)
        if self.heading:
            box = FRect(page.right - 132, page.top + 12, 132, 34)
            note = self.app.controls.name("back")
            widgets.append(Button(box, "Back", self.app.pop, note=note, size=16))
        self.focus = min(self.focus, len(widgets) - 1)
        for widget in widgets:
            if widget.scrolls:
                widget.box = widget.box.move(0, -self._scroll)
        return widgets

    def press(self, press: Press) -> None:
        widgets, cue = self.laid_out(), self.app.speakers.cue
        widget, pointer = widgets[self.focus], self.app.pointer
        if press.nav is Nav.BACK:
            self.back()
        elif press.nav is Nav.SELECT:
            cue("select" if widget.select() else "deny")
        elif press.nav in DIRECTIONS:
            across, down = DIRECTIONS[press.nav]
            if not (across and widget.adjust(across)):
                self.focus = _neighbour(widgets, self.focus, across, down, wrap=not press.repeat)
            self._following = True
            if across or widgets[self.focus] is not widget:
                cue("move")
        elif press.signal == "mouse:1" and pointer:
            if (under := self._under(widgets, pointer)) is not None:
                self.focus = under
                cue("select" if widgets[under].click(pointer[0]) else "deny")
        elif press.signal.startswith("wheel:"):
            self._wanted_scroll += 70 if press.signal == "wheel:down" else -70
            self._following = False

    def point(self, at: Point) -> None:
        under = self._under(self.laid_out(), at)
        if under is not None and under != self.focus:
            self.focus, self._following = under, False
            self.app.speakers.cue("move")

    def update(self, wall_s: float) -> None:
        self.update_behind(wall_s)
        step = wall_s * 9
        self._lit = {key: lit - step for key, lit in self._lit.items() if lit > step} | {
            self.focus: min(1.0, self._lit.get(self.focus, 0.5) + step)
        }
        widgets, box = self.laid_out(), self.scroll_box(self.page)
        focused = widgets[self.focus]
        if focused.scrolls and self._following:
            top = focused.box.top + self._scroll - box.top
            least = top + focused.box.height + 16 - box.height
            self._wanted_scroll = min(max(self._wanted_scroll, least), top - 16)
        self._wanted_scroll = max(0.0, min(self._wanted_scroll, self._overflow(widgets, box)))
        self._scroll += (self._wanted_scroll - self._scroll) * (1 - math.exp(-18 * wall_s))

    def update_behind(self, wall_s: float) -> None:
        if not self.still:
            self.app.attract.update(wall_s)

    def draw(self, canvas: Canvas) -> None:
        page, widgets = self.page, self.laid_out()
        self.draw_behind(canvas)
        canvas.text(self.heading.upper(), (page.left, page.top + 29), 28, INK, bold=True)
        self.draw_page(canvas, page)
        box = self.scroll_box(page)
        for index, widget in enumerate(widgets):
            if not widget.scrolls or widget.box.colliderect(box):
                with canvas.clipped(box if widget.scrolls else canvas.rect):
                    widget.draw(canvas, self._lit.get(index, 0.0))
        if (overflow := self._overflow(widgets, box)) > 1:
            share = box.height / (box.height + overflow)
            canvas.block(FRect(box.right + 8, box.top, 3, box.height), FAINT)
            thumb = FRect(box.right + 8, box.top + self._scroll * share, 3, box.height * share)
            canvas.block(thumb, OWN)
        self.draw_foot(canvas, page, widgets[self.focus].hint)

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        y = canvas.rect.bottom - 18
        canvas.panel(FRect(-12, y - 18, canvas.rect.width + 24, 44), FAINT)
        canvas.text(hint, (page.left, y), 15, INK, most=page.width - 130)
        draw_prompts(canvas, [(self.select_key(), "Select")], (page.right, y), "right")

    def select_key(self) -> str:
        return self.app.controls.name("select")

    def _overflow(self, widgets: list[Widget], box: FRect) -> float:
        foot = max((w.box.bottom + self._scroll for w in widgets if w.scrolls), default=0.0)
        return foot - box.bottom

    def _under(self, widgets: list[Widget], at: Point) -> int | None:
        visible = self.scroll_box(self.page).collidepoint(at)
        for index, widget in enumerate(widgets):
            if widget.box.collidepoint(at) and (visible or not widget.scrolls):
                return index
        return None


def _neighbour(widgets: list[Widget], focus: int, across: int, down: int, *, wrap: bool) -> int:
    """Finds the nearest widget in a direction. Past the last, up and down wrap round."""
    here = widgets[focus]
    ahead, behind = [], []
    for index, widget in enumerate(widgets):
        a, b = here.box, widget.box
        distance = (b.centerx - a.centerx) * across + (b.centery - a.centery) * down
        beside = max(b.top - a.bottom, a.top - b.bottom), max(b.left - a.right, a.left - b.right)
        gap, overlap = beside if across else beside[::-1]
        if overlap < 0 or (across and gap > 0):
            continue
        # A list is gone through to its end before anything outside it is reached.
        rank = here.scrolls and not widget.scrolls, max(gap, 0) * 3
        if distance > 0:
            ahead.append((rank[0], rank[1] + distance, abs(b.left - a.left), index))
        elif down and wrap:
            behind.append((False, rank[1] + distance, abs(b.left - a.left), index))
    return min(ahead or behind or [(False, 0.0, 0.0, focus)])[3]
