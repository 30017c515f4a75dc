"""The colours of `assets/palette.toml`, by name, and each attacker's."""

from functools import cache, lru_cache
from typing import TypeAlias

from orbital_defense.game.tuning import RIVAL
from orbital_defense.resources import asset
from orbital_defense.store.attacker_assets import by_law

Colour: TypeAlias = tuple[int, int, int]

NAMED: dict[str, Colour] = {
    name: (red, green, blue)
    for group in asset("palette").values()
    for name, (red, green, blue) in group.items()
}

INK, QUIET, FAINT = NAMED["ink"], NAMED["quiet"], NAMED["faint"]
NIGHT, PANEL, EDGE = NAMED["night"], NAMED["panel"], NAMED["edge"]
OWN, RING, ROCK, PLAN = NAMED["own"], NAMED["ring"], NAMED["rock"], NAMED["plan"]
FUEL, BATTERY, DANGER, WARD = NAMED["fuel"], NAMED["battery"], NAMED["danger"], NAMED["ward"]


def of_law(law: str) -> Colour:
    colours = _of_laws()
    return colours.get(law) or colours[RIVAL]


@cache
def _of_laws() -> dict[str, Colour]:
    found = by_law("colour", list[int])
    return {law: (red, green, blue) for law, (red, green, blue) in found.items()}


@lru_cache(maxsize=512)
def mix(start: Colour, end: Colour, share: float) -> Colour:
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(start, end, strict=True))
    return red, green, blue


@lru_cache(maxsize=512)
def dimmed(colour: Colour, brightness: float) -> Colour:
    """Colours dim in sixteen steps, so that a fade reuses its sprites."""
    steps = round(16 * min(max(brightness, 0), 1))
    return colour[0] * steps // 16, colour[1] * steps // 16, colour[2] * steps // 16
