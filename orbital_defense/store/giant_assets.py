"""Each giant's file in `assets/bosses/`: its words, its parts, their polygons and its phases."""

import tomllib
from functools import cache
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct

from orbital_defense.game.giants.plan import GiantTable
from orbital_defense.game.giants.rig import facing
from orbital_defense.resources import shipped

Corner = tuple[float, float]  # forward and side, m


class Plate(Struct, frozen=True, forbid_unknown_fields=True):
    """One polygon of a section's picture, or a disc if it has one point and a radius."""

    paint: str
    points: Annotated[tuple[Corner, ...], Meta(min_length=1)]
    radius: float = 0.0
    whole: bool = False  # the points are one side of it, and their mirror image is the other
    twin: bool = False  # it is drawn again as its mirror image
    repeat: tuple[int, float, float] = (1, 0.0, 0.0)  # so many, each this far from the last


class Drawing(Struct, frozen=True):
    """A section's plates, and how that section is laid on the hull."""

    plates: tuple[Plate, ...]
    mirrored: bool = False
    turns: float = 0.0

    def laid(self, forward: float, side: float) -> Corner:
        (cos, sin), side = facing(self.turns), -side if self.mirrored else side
        return round(forward * cos - side * sin, 1) + 0.0, round(
            forward * sin + side * cos, 1
        ) + 0.0


class GiantLook(Struct, frozen=True):
    music: str  # the name of a loop
    paints: dict[str, tuple[int, int, int]]
    engines: tuple[Corner, ...] = ()
    drawings: tuple[Drawing, ...] = ()  # by section


@cache
def giant_ids() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in (shipped("assets") / "bosses").glob("*.toml")))


def giant_words(name: str) -> dict[str, object]:
    """The keys of a giant's card."""
    return dict(_file(name)["card"])


@cache
def giant(name: str) -> tuple[GiantTable, GiantLook]:
    """A section in the file stands for a pair if it is a `twin`, or for `copies` round the keel."""
    file, sections, drawings = _file(name), [], []
    for given in file["sections"]:
        plates, copies = msgspec.convert(given["plates"], tuple[Plate, ...]), given.get("copies", 1)
        for mirrored in (False, True)[: 1 + given.get("twin", False)]:
            for copy in range(copies):
                drawing = Drawing(plates, mirrored, given.get("turns", 0) + copy / copies)
                circles = [(*drawing.laid(*at), radius) for *at, radius in given["circles"]]
                weak = [x | {"at": drawing.laid(*x["at"])} for x in given.get("weak", ())]
                sections.append({"circles": circles, "weak": weak})
                drawings.append(drawing)
    plan = file["giant"] | {"sections": sections, "phases": file["phases"]}
    look = msgspec.convert(file["look"], GiantLook)
    return msgspec.convert(plan, GiantTable), msgspec.structs.replace(look, drawings=(*drawings,))


@cache
def _file(name: str) -> dict[str, Any]:
    return tomllib.loads((shipped("assets") / "bosses" / f"{name}.toml").read_text("utf-8"))
