"""Each world's file in `assets/worlds/`, which has its look and its sound."""

import tomllib
from functools import cache
from pathlib import Path
from typing import TypeVar

import msgspec

from orbital_defense.game.planets import EARTH, PLANETS
from orbital_defense.resources import shipped

T = TypeVar("T")


def known_world(body: str) -> str:
    """A replay from a later version may name a body that this one lacks."""
    return body if body in PLANETS else EARTH


def world_file(name: str) -> Path:
    return shipped("assets") / "worlds" / name


def of_world(body: str, kind: type[T]) -> T:
    """The keys of a world's file that `kind` has."""
    return msgspec.convert(_tables(known_world(body)), kind)


@cache
def _tables(body: str) -> dict[str, object]:
    return tomllib.loads(world_file(f"{body}.toml").read_text("utf-8"))
