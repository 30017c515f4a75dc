"""What live play and the replay viewer share: the camera's keys, and the heading of a match."""

from orbital_defense.game import tuning
from orbital_defense.ui.draw.camera import Camera
from orbital_defense.ui.input.signals import Press

_ZOOMS = {"zoom_in": 1, "wheel:up": 1, "zoom_out": -1, "wheel:down": -1}


def zoomed(camera: Camera, press: Press) -> bool:
    steps = _ZOOMS.get(press.action or press.signal)
    if steps and not press.repeat:
        camera.step_zoom(steps)
    return bool(steps)


def terms(difficulty: str, attacker: str | None, speed: float = 1.0, *more: str) -> str:
    """The conditions that a run was flown under, as one line."""
    words = [difficulty, f"all {tuning.breed(attacker).name}s" if attacker else ""]
    words += [f"{speed:.0%} speed" if speed < 1 else "", *more]
    return "  ·  ".join(filter(None, words))
