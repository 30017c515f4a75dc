"""The loop: events go to the top scene, which moves on and draws itself."""

import gc
import sys
import time
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pygame

from orbital_defense.store.settings import Settings, SettingsFile
from orbital_defense.ui.app.frame_clock import FrameClock, Idling
from orbital_defense.ui.app.notices import Notices
from orbital_defense.ui.app.pace import LONGEST_FRAME_S
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.app.window import GameWindow
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.input import signals
from orbital_defense.ui.input.controls import Controls

if TYPE_CHECKING:
    from orbital_defense.pilots.solvers import OffFrame
    from orbital_defense.ui.app.career import Career
    from orbital_defense.ui.app.exhibition import Exhibition
    from orbital_defense.ui.sound.speakers import Speakers

_FADE_S = 0.2


class App:
    def __init__(self, size: tuple[int, int] | None = None) -> None:
        self.settings_file = SettingsFile()
        self.window = GameWindow(size, self.settings.window)
        self.controls = Controls(self.settings_file)
        self.scenes: list[AppScene] = []
        self.on_drop: Callable[[Path], None] | None = None
        self.notices = Notices()
        self.idle = Idling()
        self.say, self.say_once = self.notices.say, self.notices.say_once
        self._fading: pygame.Surface | None = None  # the last frame of the last scene
        self._fade_left_s = 0.0
        self._shown: Canvas | None = None
        self._drawn_at_s = 0.0
        self._cursor: int | None = None
        self._modules_settled = 0
        self.window.set_fullscreen(self.settings.fullscreen)
        self.canvas = self._fresh_canvas()

    # These are made at first use, which is after the first frame.
    @cached_property
    def speakers(self) -> "Speakers":
        from orbital_defense.ui.sound.speakers import Speakers

        return Speakers()

    @cached_property
    def attract(self) -> "Exhibition":
        from orbital_defense.ui.app.exhibition import title_show

        return title_show(self.settings_file, self.solver)

    @cached_property
    def solver(self) -> "OffFrame":
        from orbital_defense.pilots.solvers import OffFrame

        return OffFrame()

    @cached_property
    def career(self) -> "Career":
        from orbital_defense.ui.app.career import Career

        return Career(self.say_once)

    @property
    def settings(self) -> Settings:
        return self.settings_file.now

    @property
    def scene(self) -> AppScene:
        return self.scenes[-1]

    @property
    def pointer(self) -> Point | None:
        """The mouse reports in points, which on a scaled display are not pixels."""
        at, ratio = self.controls.pointer, self.canvas.rect.width / self.window.native.size[0]
        return at and (at[0] * ratio, at[1] * ratio)

    def change(self, **settings: object) -> None:
        self.settings_file.change(**settings)
        self.window.set_fullscreen(self.settings.fullscreen)

    def push(self, scene: AppScene) -> None:
        self._begin_fade()
        self.scenes.append(scene)
        self._settle_memory()

    def pop(self, count: int = 1) -> None:
        self._begin_fade()
        self._leave(count)
        if self.scenes:
            self.scene.resume()

    def replace(self, scene: AppScene, count: int = 1) -> None:
        self._leave(count)
        self.push(scene)

    def quit(self) -> None:
        self._leave(len(self.scenes))

    def _leave(self, count: int) -> None:
        for _ in range(count):
            self.scenes.pop().close()

    def _settle_memory(self) -> None:
        """Put loaded code out of the collector's sight. One pass over it costs several frames."""
        if len(sys.modules) != self._modules_settled:
            self._modules_settled = len(sys.modules)
            gc.freeze()

    def run(self) -> None:
        window, clock = self.window, FrameClock(time.perf_counter())
        try:
            while self.scenes:
                started_s = time.perf_counter()
                self.frame(clock.lap(started_s, window.frame_s))
                if self._drawn_at_s > started_s:
                    window.quality.note(self._drawn_at_s - started_s, window.frame_s)
                frame_s, vsync = self.idle.frame_s or window.frame_s, window.presenter.vsync
                time.sleep(clock.rest_s(time.perf_counter(), frame_s, vsync=vsync))
        finally:
            self.close()

    def close(self) -> None:
        self.quit()
        if placement := self.window.moved_to:
            self.settings_file.change(window=placement)
        if "speakers" in vars(self):
            self.speakers.close()
        if "solver" in vars(self):
            self.solver.close()
        self.window.close()

    def frame(self, wall_s: float) -> None:
        wall_s = min(wall_s, LONGEST_FRAME_S)
        events = pygame.event.get()
        self.canvas = self._fresh_canvas()
        for event in events:
            self.window.see(event)
            self.idle.see(event)
            if self.scenes:
                self._handle(event)
        for press in self.controls.repeats(wall_s) if self.scenes else ():
            self.idle.wake()
            self.scene.press(press)
        if self.scenes:
            self.idle.update(wall_s, still=self.scene.still and not self.notices.waiting)
        if self.scenes and not self.idle.frame_s:
            self.scene.update(wall_s)
        if not self.scenes:
            return
        settings = self.settings
        volumes = settings.master_volume, settings.effects_volume, settings.music_volume
        self.speakers.set_volumes(*(volume / 100 for volume in volumes))
        self.speakers.update(wall_s)
        self.career.update()
        while self.settings_file.troubles:
            self.say_once(self.settings_file.troubles.pop(0))
        if not self.idle.frame_s:
            self.show(wall_s)

    def show(self, wall_s: float = 0.0) -> None:
        canvas = self.canvas = self._fresh_canvas()
        self.scene.draw(canvas)
        self._fade_left_s -= wall_s
        if self._fading and self._fade_left_s > 0 and self._fading.size == canvas.surface.size:
            canvas.veil(self._fading, (self._fade_left_s / _FADE_S) ** 2)
        else:
            self._fading = None
        self.notices.draw(canvas, wall_s)
        self._show_cursor()
        self._shown, self._drawn_at_s = canvas, time.perf_counter()
        self.window.present(canvas)
        if not self.window.presenter.vsync:  # it did not wait, so that was work too
            self._drawn_at_s = time.perf_counter()

    def _fresh_canvas(self) -> Canvas:
        return self.window.canvas(self.settings.interface_scale / 100)

    def _handle(self, event: pygame.Event) -> None:
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self.quit()
        elif event.type in (pygame.WINDOWFOCUSLOST, pygame.WINDOWMINIMIZED):
            self.controls.release()
            self.scene.interrupt("")
        elif event.type == pygame.JOYDEVICEADDED:
            self.controls.pads.add(event.device_index)
        elif event.type == pygame.JOYDEVICEREMOVED:
            if self.controls.pads.remove(event.instance_id):
                self.controls.device = "keys"
                self.controls.forget_taps()
                self.scene.interrupt("The pad was unplugged.")
        elif event.type == pygame.AUDIODEVICEREMOVED:
            if event.which and not event.iscapture:  # SDL gives 0 for one that is not open
                self.speakers.unplugged()
        elif event.type == pygame.KEYMAPCHANGED:
            signals.keycaps.cache_clear()
        elif event.type == pygame.DROPFILE and self.on_drop:
            self.on_drop(Path(event.file))
        elif event.type == pygame.TEXTINPUT:
            self.scene.type(event.text)
        elif event.type == pygame.KEYDOWN and _asks_for_fullscreen(event):
            self.change(fullscreen=not self.settings.fullscreen)
        else:
            if event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN):
                self.controls.pointer = event.pos
            if event.type == pygame.MOUSEMOTION and any(event.rel) and self.pointer:
                self.controls.device = "keys"
                self.scene.point(self.pointer)
            for press in self.controls.presses(event):
                self.idle.wake()
                if self.scenes:
                    self.scene.press(press)

    def _begin_fade(self) -> None:
        self.controls.forget_taps()
        self.idle.wake()
        if self._shown and self._shown.surface is self.canvas.surface:
            self._fading, self._fade_left_s = self._shown.flattened(), _FADE_S

    def _show_cursor(self) -> None:
        cursor = pygame.SYSTEM_CURSOR_CROSSHAIR if self.scene.aims else pygame.SYSTEM_CURSOR_ARROW
        cursor = -1 if self.controls.device == "pad" else cursor
        if cursor != self._cursor:
            self._cursor = cursor
            self.window.native.grab_mouse = cursor == pygame.SYSTEM_CURSOR_CROSSHAIR
            pygame.mouse.set_visible(cursor >= 0)
            if cursor >= 0 and pygame.display.get_driver() not in ("dummy", "offscreen", "KMSDRM"):
                pygame.mouse.set_cursor(cursor)


def _asks_for_fullscreen(key: pygame.Event) -> bool:
    signal = signals.key_signal(key)
    return signal == "key:f11" or (signal == "key:return" and bool(key.mod & pygame.KMOD_ALT))
