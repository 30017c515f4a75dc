import math

import numpy as np
import pygame
import pytest

from orbital_defense.arrays import Floats
from orbital_defense.ui.draw.sky.backdrop import Backdrop

SIZE = (640, 360)
SHADOW = 1.187
GROUND = np.s_[220:420, 320:]
SPACE = np.s_[:, :250]


@pytest.fixture(scope="module")
def backdrop() -> Backdrop:
    return Backdrop(SIZE)


def picture(
    backdrop: Backdrop,
    play_s: float = 0.0,
    sun_angle: float = 0.0,
    shadow: float = SHADOW,
    camera_m: tuple[float, float] = (0.0, 0.0),
) -> Floats:
    target = pygame.Surface(SIZE, 0, 32)
    backdrop.draw(target, play_s, sun_angle, shadow, camera_m)
    return pygame.surfarray.array3d(target).astype(np.float64)


@pytest.mark.parametrize("shadow", [SHADOW, 0.15])
def test_night_is_darker_than_day(backdrop: Backdrop, shadow: float) -> None:
    midnight = picture(backdrop, sun_angle=math.pi, shadow=shadow)
    assert midnight[GROUND].mean() < picture(backdrop, shadow=shadow)[GROUND].mean() / 2


def test_the_limb_still_shows_at_midnight(backdrop: Backdrop) -> None:
    rows = picture(backdrop, sun_angle=math.pi)[300:340].mean(axis=(0, 2))
    assert rows[285:295].max() > 2 * rows[260:275].mean()


@pytest.mark.parametrize("shadow", [SHADOW, 0.15])
@pytest.mark.parametrize("side", [-1, 1])
def test_the_sun_sets_on_the_left_and_rises_on_the_right(
    backdrop: Backdrop, side: int, shadow: float
) -> None:
    frame = picture(backdrop, sun_angle=5 * math.pi + side * shadow, shadow=shadow)
    white_columns, _ = np.nonzero(frame.min(axis=2) == 255)
    assert side * (white_columns.mean() - SIZE[0] / 2) > 100


def test_the_ground_slides_left_at_a_calm_pace(backdrop: Backdrop) -> None:
    before, after = picture(backdrop, 10.0)[GROUND], picture(backdrop, 10.4)[GROUND]
    misfit = {step: np.abs(np.roll(before, step, 0) - after).mean() for step in range(-20, 21)}
    assert min(misfit, key=misfit.__getitem__) == -10


def test_the_ground_never_jumps_where_its_image_repeats() -> None:
    # A new backdrop for each, since in smooth play the ground is painted every other frame.
    frames = np.array([picture(Backdrop(SIZE), tick / 60)[GROUND] for tick in range(-3, 4)])
    changes = np.abs(np.diff(frames, axis=0)).mean(axis=(1, 2, 3))
    assert changes.max() < 2 * changes.min()


def test_a_frame_does_not_depend_on_the_frames_before_it(backdrop: Backdrop) -> None:
    picture(backdrop, 1e6, math.pi + SHADOW, camera_m=(900.0, -40.0))
    assert np.array_equal(picture(backdrop, 3.3, 1.9), picture(Backdrop(SIZE), 3.3, 1.9))


def test_stars_shift_with_the_camera_and_never_run_out(backdrop: Backdrop) -> None:
    home, away = picture(backdrop)[SPACE], picture(backdrop, camera_m=(-3e7, 5e8))[SPACE]
    assert not np.array_equal(home, away)
    assert (away > 90).sum() == pytest.approx((home > 90).sum(), rel=0.5)


@pytest.mark.parametrize("size", [(1, 1), (641, 359), (333, 1301), (2561, 403), (2561, 1441)])
def test_every_pixel_is_painted_at_odd_sizes(size: tuple[int, int]) -> None:
    backdrop = Backdrop(size)
    frames = []
    for stale in ("black", "white"):
        target = pygame.Surface(size, 0, 32)
        target.fill(stale)
        backdrop.draw(target, 7.0, math.pi - SHADOW, SHADOW)
        frames.append(pygame.surfarray.array3d(target))
    assert np.array_equal(frames[0], frames[1])


def test_the_earth_is_smaller_from_a_higher_orbit():
    def covered(altitude_km):
        sky, surface = Backdrop((640, 360)), pygame.Surface((640, 360))
        sky.draw(surface, 0.0, 0.0, 1.0, altitude_km=altitude_km)
        return (pygame.surfarray.array3d(surface).max(axis=2) > 70).mean()

    shares = [covered(altitude_km) for altitude_km in (200, 500, 2000, 20200)]
    assert shares == sorted(shares, reverse=True)
    assert shares[0] > 3 * shares[-1] > 0.02
