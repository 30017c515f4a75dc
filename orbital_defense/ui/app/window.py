"""The one real window: opening it where it was, its canvas, and fullscreen."""

import os

import pygame

from orbital_defense.errors import BadInput
from orbital_defense.resources import shipped
from orbital_defense.store.settings import Placement
from orbital_defense.ui.app.presenters import Accelerated, Plain, presenter_for
from orbital_defense.ui.app.quality import Quality
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.system.sdl import displays, fitted, refresh_rate

_USUAL_SIZE, _LEAST_SIZE = (1280, 720), (640, 360)
_UNSEEN_DRIVERS = ("offscreen", "dummy", "evdev")


class GameWindow:
    def __init__(self, size: tuple[int, int] | None, last: Placement) -> None:
        """With no `size`, the window opens where it was last if that still fits."""
        _open_display()
        box = None
        if size is None and last.width >= _LEAST_SIZE[0] and last.height >= _LEAST_SIZE[1]:
            box = fitted(pygame.Rect(last.left, last.top, last.width, last.height), displays())
        if box:
            size = box.size
        elif size is None:
            wide, high = pygame.display.get_desktop_sizes()[0]
            fit = min(wide / _USUAL_SIZE[0], high / _USUAL_SIZE[1])
            # About three quarters of a large desktop, and no more than all of a small one.
            grown = min(fit, 1) if fit < 1.6 else min(0.75 * fit, 1.5)
            size = round(_USUAL_SIZE[0] * grown), round(_USUAL_SIZE[1] * grown)
        position = box.topleft if box else pygame.WINDOWPOS_UNDEFINED
        self.native = pygame.Window(
            "Orbital Defense", size, position, resizable=True, hidden=True, allow_high_dpi=True
        )
        self.native.minimum_size = _LEAST_SIZE
        self.native.set_icon(pygame.image.load(shipped("assets") / "icon.png"))
        self.fullscreen = False
        self.presenter: Plain | Accelerated = presenter_for(self.native)
        self.native.show()  # only now, since SDL may replace its window to make a presenter
        self.quality = Quality()
        if box:  # some window managers put the frame where the inside was asked for
            self.native.position = box.topleft
        self._opened = self._windowed = self._placement()
        self.frame_s = self._display_frame_s()
        pygame.key.stop_text_input()  # or an input method swallows the keys

    def canvas(self, interface_scale: float) -> Canvas:
        picture = self.presenter.picture(self.quality.most_pixels)
        enlargement = max(self.presenter.size[0] / picture.width, 1.0)
        return Canvas(picture, interface_scale, enlargement, self.quality.dust)

    def present(self, canvas: Canvas) -> None:
        try:
            self.presenter.present(canvas)
        except RuntimeError:  # pygame's errors and SDL's
            if isinstance(self.presenter, Plain):
                raise
        else:
            return
        self._lose_renderer()  # out here, where the traceback no longer holds on to it

    def see(self, event: pygame.Event) -> None:
        if event.type == pygame.RENDER_DEVICE_RESET and isinstance(self.presenter, Accelerated):
            self._lose_renderer()
        elif event.type in (pygame.WINDOWMOVED, pygame.WINDOWDISPLAYCHANGED, pygame.WINDOWRESIZED):
            self.frame_s = self._display_frame_s()

    def close(self) -> None:
        if hasattr(self, "presenter"):
            del self.presenter  # a renderer must go before its window
        self.native.destroy()

    def _lose_renderer(self) -> None:
        del self.presenter  # a window has a renderer or a surface, never both
        self.presenter = Plain(self.native)

    def _display_frame_s(self) -> float:
        box = pygame.Rect(self.native.position, self.native.size)
        return 1 / refresh_rate(box, displays(), pygame.display.get_desktop_refresh_rates())

    @property
    def moved_to(self) -> Placement | None:
        """Returns the window's place when not fullscreen, unless that is where it opened."""
        now = self._windowed if self.fullscreen else self._placement()
        return None if now == self._opened else now

    def _placement(self) -> Placement:
        return Placement(*self.native.position, *self.native.size)

    def set_fullscreen(self, wanted: bool) -> None:
        if wanted == self.fullscreen:
            return
        self.fullscreen = wanted
        if wanted:
            self._windowed = self._placement()
            self.native.set_fullscreen(desktop=True)
        else:
            self.native.set_windowed()
            self.native.resizable = True
            self.native.size = self._windowed.width, self._windowed.height


def _open_display() -> None:
    advice = "To run a match with no window, try: orbital-defense sim first-light"
    try:
        pygame.display.init()
    except pygame.error as error:
        raise BadInput(f"cannot open a window: {error}. {advice}") from error
    if pygame.display.get_driver() in _UNSEEN_DRIVERS and not os.environ.get("SDL_VIDEODRIVER"):
        raise BadInput(f"there is no display to open a window on. {advice}")
