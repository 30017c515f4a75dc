"""The escape map's frame time, while its cursor or its tilt is moving.

The real app runs on SDL's dummy video driver, with keys held down. A frame is all of `App.frame`.
Only frames in which the orbit changed are counted.
"""

import os
import tempfile
import time

import numpy as np

TARGET_MS = 1000 / 60
SIZES = ((1280, 720), (1920, 1080))
_SWEEPS, _FRAMES_A_SWEEP = 6, 100


def sweep_ms(size: tuple[int, int], level: str, keys: tuple[str, str]) -> list[float]:
    """Each key is held in turn, so that the cursor goes to and fro."""
    import pygame

    from orbital_defense.store.levels import find_level
    from orbital_defense.ui.app.launch import opened
    from orbital_defense.ui.app.run_options import RunOptions
    from orbital_defense.ui.modes.escape.choosing import Choosing

    app = opened(size)
    scene = Choosing(app, RunOptions(find_level(level)))
    app.push(scene)
    while not app.speakers.ready:  # sounds are made on a thread at the start
        app.frame(1 / 60)
    times = []
    for sweep in range(_SWEEPS):
        scancode = getattr(pygame, f"KSCAN_{keys[sweep % 2]}")
        pygame.event.post(pygame.Event(pygame.KEYDOWN, scancode=scancode, mod=0))
        for _ in range(_FRAMES_A_SWEEP):
            before, started = scene.cursor.place, time.perf_counter()
            app.frame(1 / 60)
            if scene.cursor.place != before:
                times.append(1e3 * (time.perf_counter() - started))
        pygame.event.post(pygame.Event(pygame.KEYUP, scancode=scancode, mod=0))
    app.close()
    return times


def main() -> None:
    os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy")
    with tempfile.TemporaryDirectory() as home:
        os.environ["ORBITAL_DEFENSE_HOME"] = home
        for size in SIZES:
            for moving, level, keys in (
                ("cursor", "escape-circle", ("UP", "DOWN")),
                ("tilt", "escape-tilt", ("EQUALS", "MINUS")),
            ):
                times = sweep_ms(size, level, keys)
                median, slow = np.percentile(times, (50, 99))
                print(
                    f"{size[0]}×{size[1]}, {moving} moving, {len(times)} frames: median "
                    f"{median:.1f} ms, 99th percentile {slow:.1f} ms (target: {TARGET_MS:.1f})"
                )


if __name__ == "__main__":
    main()
