"""The keys and the wheel that zoom, alike in live play and in a replay."""

from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.input.signals import Press

_ZOOMS = {"zoom_in": 1, "wheel:up": 1, "zoom_out": -1, "wheel:down": -1}


def zoomed(camera: Camera, press: Press) -> bool:
    """Returns whether the press was a zoom."""
    steps = _ZOOMS.get(press.action or press.signal)
    if steps and not press.repeat:
        camera.step_zoom(steps)
    return bool(steps)
