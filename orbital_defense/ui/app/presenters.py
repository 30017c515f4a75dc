"""The last step of a frame: from the canvas to the screen, by the graphics card or without it."""

import ctypes
import math
import os
from collections.abc import Callable
from functools import partial
from weakref import WeakKeyDictionary

import pygame
from pygame._sdl2.video import Renderer, Texture

from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.system import sdl

_MOST_PLAIN_PIXELS = 2560 * 1600  # past this, doubling a picture costs less than drawing it whole
_NEARLY_WHOLE = 0.94  # so slight a saving is not worth the blur
_EMULATORS = (b"llvmpipe", b"softpipe", b"swiftshader", b"software", b"gdi generic")
_GL_RENDERER = 0x1F01


class Plain:
    """This presenter draws on the window's own surface."""

    vsync = False

    def __init__(self, window: pygame.Window) -> None:
        self._window = window
        window.get_surface()

    @property
    def size(self) -> tuple[int, int]:
        return self._window.get_surface().size

    def picture(self, most_pixels: int) -> pygame.Surface:
        """With no card, smooth scaling is too slow, so the picture is whole or halved."""
        whole = self._window.get_surface()
        if whole.width * whole.height <= _MOST_PLAIN_PIXELS:
            return whole
        return _kept((whole.width // 2, whole.height // 2), whole)

    def present(self, canvas: Canvas) -> None:
        whole = self._window.get_surface()
        if canvas.sharp_text:
            pygame.transform.scale(canvas.surface, whole.size, whole)
            for line in canvas.sharp_text.lines:
                line.sprite.set_alpha(round(255 * line.alpha))
                whole.blit(line.sprite, line.box, line.part)
                line.sprite.set_alpha(255)
        self._window.flip()


class Accelerated:
    """This presenter's renderer enlarges the picture smoothly, and waits for the display."""

    vsync = True

    def __init__(self, window: pygame.Window, renderer: Renderer) -> None:
        self._renderer = renderer
        self._show = _sdl_present(window) or renderer.present
        self._texture: Texture | None = None
        self._text: WeakKeyDictionary[pygame.Surface, Texture] = WeakKeyDictionary()

    @property
    def size(self) -> tuple[int, int]:
        return self._renderer.get_viewport().size

    def picture(self, most_pixels: int) -> pygame.Surface:
        wide, high = self.size
        scale = math.sqrt(most_pixels / max(wide * high, 1))
        scale = 1.0 if scale > _NEARLY_WHOLE else scale
        return _kept((max(1, round(wide * scale)), max(1, round(high * scale))))

    def present(self, canvas: Canvas) -> None:
        renderer, picture = self._renderer, canvas.surface
        if self._texture is None or self._texture.get_rect().size != picture.size:
            self._texture = Texture(renderer, picture.size, streaming=True, scale_quality=1)
        self._texture.update(picture)
        renderer.clear()
        self._texture.draw()
        for line in canvas.sharp_text.lines if canvas.sharp_text else ():
            if line.sprite not in self._text:
                self._text[line.sprite] = Texture.from_surface(renderer, line.sprite)
            texture = self._text[line.sprite]
            texture.alpha = round(255 * line.alpha)
            texture.draw(line.part, line.box)
        self._show()


def presenter_for(window: pygame.Window) -> Plain | Accelerated:
    """`SDL_RENDER_DRIVER` overrides the choice: `software` for the plain surface."""
    asked = os.environ.get("SDL_RENDER_DRIVER", "")
    if asked != "software" and pygame.display.get_driver() != "dummy":  # Direct3D can abort on it
        try:
            renderer = Renderer(window, accelerated=1, vsync=True)
        except RuntimeError:  # pygame's errors and SDL's
            return Plain(window)
        if asked or not _emulated():
            return Accelerated(window, renderer)
        del renderer  # a window has a renderer or a surface, never both
    return Plain(window)


def _sdl_present(window: pygame.Window) -> Callable[[], object] | None:
    """Finds SDL's present. pygame's waits under the GIL, which starves every other thread."""
    by_id, renderer_of = sdl.address("SDL_GetWindowFromID"), sdl.address("SDL_GetRenderer")
    if not (by_id and renderer_of and (present := sdl.function("SDL_RenderPresent"))):
        return None
    renderer = renderer_of(ctypes.c_void_p(by_id(window.id)))
    return partial(present, ctypes.c_void_p(renderer)) if renderer else None


def _emulated() -> bool:
    """OpenGL with no graphics card calls itself accelerated, and is slower than the surface."""
    context, find = sdl.address("SDL_GL_GetCurrentContext"), sdl.address("SDL_GL_GetProcAddress")
    if not (context and find and context() and (get_string := find(b"glGetString"))):
        return False
    prototype = getattr(ctypes, "WINFUNCTYPE", ctypes.CFUNCTYPE)(ctypes.c_char_p, ctypes.c_uint)
    name = (prototype(get_string)(_GL_RENDERER) or b"").lower()
    return any(emulator in name for emulator in _EMULATORS)


_pictures: dict[tuple[int, int], pygame.Surface] = {}


def _kept(size: tuple[int, int], like: pygame.Surface | None = None) -> pygame.Surface:
    if size not in _pictures:
        _pictures.clear()
        _pictures[size] = pygame.Surface(size, 0, like) if like else pygame.Surface(size, 0, 32)
    return _pictures[size]
