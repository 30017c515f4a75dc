"""Plays the real app in this process, with SDL's own events and a frame clock of our own."""

from unittest.mock import patch

import pygame

from orbital_defense.match import run
from orbital_defense.store.levels import Listed, find_level
from orbital_defense.ui.app.launch import opened
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.play.mode_screens import fight

FRAME_S = 1 / 60


class Driver:
    def __init__(self, size=(640, 360)):
        self.app = opened(size)
        pygame.event.clear([pygame.WINDOWFOCUSLOST])
        self.frames()

    @property
    def scene(self):
        return self.app.scene

    @property
    def screen(self):
        return type(self.scene).__name__

    @property
    def view(self):
        return next(x for x in reversed(self.app.scenes) if isinstance(x, Play)).match.view

    @property
    def notices(self):
        return " ".join(self.app.notices.waiting)

    def frames(self, count=1, each_s=FRAME_S):
        for _ in range(count):
            self.app.frame(each_s)
        return self

    def wait(self, wall_s, until=lambda: False):
        """In long frames, since drawing is most of the cost."""
        for _ in range(round(wall_s * 10)):
            if until():
                break
            self.app.frame(0.1)
        return self

    def post(self, kind, **fields):
        pygame.event.post(pygame.Event(kind, **fields))
        return self

    def down(self, *keys, mod=0):
        for key in keys:
            self.post(pygame.KEYDOWN, scancode=getattr(pygame, f"KSCAN_{key.upper()}"), mod=mod)
        return self

    def up(self, *keys):
        for key in keys:
            self.post(pygame.KEYUP, scancode=getattr(pygame, f"KSCAN_{key.upper()}"), mod=0)
        return self

    def tap(self, *keys):
        for key in keys:
            self.down(key).up(key).frames()
        return self

    def move(self, at):
        """`at` is in layout units."""
        ratio = self.app.window.native.size[0] / self.app.canvas.rect.width
        self.pixel = tuple(round(part * ratio) for part in at)
        return self.post(pygame.MOUSEMOTION, pos=self.pixel, rel=(1, 1), buttons=(0, 0, 0))

    def click(self, at, button=1):
        self.move(at).post(pygame.MOUSEBUTTONDOWN, pos=self.pixel, button=button)
        return self.post(pygame.MOUSEBUTTONUP, pos=self.pixel, button=button).frames()

    def widget(self, label):
        (found, *_) = [w for w in self.scene.laid_out() if w.label.startswith(label)]
        return found

    def choose(self, *labels):
        """Click each of these in turn."""
        for label in labels:
            self.click(self.widget(label).box.center)
        return self

    def fly(self, level, **terms):
        listed = find_level(level) if isinstance(level, str) else Listed("scene", level, False)
        self.app.push(fight(self.app, RunOptions(listed, **terms)))
        return self.frames()

    def texts(self):
        """Every line that the next frame draws, with where it goes in layout units."""
        drawn, text = [], Canvas.text

        def spy(canvas, words, at, size=16, colour=INK, anchor="left", **more):
            wide = text(canvas, words, at, size, colour, anchor, **more)
            left = at[0] - wide * {"left": 0, "centre": 0.5, "right": 1}[anchor]
            box = pygame.FRect(left, at[1] - size * 0.35, wide, size * 0.7)
            clip = pygame.FRect([side / canvas.unit for side in canvas.surface.get_clip()])
            if words.strip() and (clip.contains(box) or clip.size == canvas.rect.size):
                drawn.append((words, box))
            return wide

        self.app.idle.wake()
        with patch.object(Canvas, "text", spy):
            self.frames()
        return drawn

    def words(self):
        return "\n".join(words for words, _ in self.texts())

    def settle(self):
        """Wait for the disk."""
        run._DISK.submit(int).result()
        return self.frames()

    def close(self):
        self.app.close()
        run._DISK.submit(int).result()

    def pixels(self):
        return pygame.surfarray.array3d(self.app.canvas.surface).astype(int)

    def shoot(self, path):
        pygame.image.save(self.app.canvas.surface, path)
        return self
