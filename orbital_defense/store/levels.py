"""The shipped levels and the player's own, and how a name or a path finds one."""

import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from orbital_defense.errors import BadInput, choose, named, spelling
from orbital_defense.game.level import Level
from orbital_defense.resources import shipped
from orbital_defense.store.folders import data_folder
from orbital_defense.store.level_checks import level_from
from orbital_defense.store.schema import Faults, read_toml
from orbital_defense.text import plain

MODES = ("school", "campaign", "survival", "escort", "versus", "escape")  # in playing order


class Listed(NamedTuple):
    id: str
    level: Level
    shipped: bool


class Catalogue(NamedTuple):
    levels: list[Listed]  # in playing order
    broken: list[Faults]  # the player's files that did not load


def read_level(path: Path) -> Level:
    """The level in a file, or `Faults` with one line for each thing wrong with it."""
    try:
        return level_from(read_toml(path))
    except BadInput as error:
        faults = error.faults if isinstance(error, Faults) else [str(error)]
        raise Faults([plain(f"{path}: {fault}") for fault in faults]) from error


def own_levels_folder() -> Path:
    return data_folder() / "levels"


def catalogue() -> Catalogue:
    levels = [Listed(path.stem, read_level(path), True) for path in _files(shipped("levels"))]
    taken = {listed.id for listed in levels}
    broken = []
    for path in _files(own_levels_folder()):
        level_id = plain(path.stem)
        while level_id.casefold() in taken:
            level_id = f"my-{level_id}"
        try:
            levels.append(Listed(level_id, read_level(path), False))
            taken.add(level_id.casefold())
        except Faults as faults:
            broken.append(faults)
    levels.sort(key=lambda x: (not x.shipped, MODES.index(x.level.mode), x.level.order, x.id))
    return Catalogue(levels, broken)


@cache
def editions(level_id: str) -> dict[int, Level]:
    """Each version of a shipped level that there has been, by its format, the oldest first."""
    folders = shipped("levels") / "first-rules", shipped("levels")
    paths = (path for folder in folders for path in _files(folder) if path.stem == level_id)
    return {level.format: level for level in map(read_level, paths)}


def find_level(name: str, *, first_rules: bool = False) -> Listed:
    """The level with this id or name, or in the file at this path.

    `ID@1` is a shipped level under the first rules, and `ID@2` as it is today. `first_rules` says
    which of them a bare id means.
    """
    level_id, marked, edition = name.strip().casefold().partition("@")
    numbered = edition.isdecimal() and len(edition) < 4
    if known := editions(level_id):
        if not marked:
            return Listed(level_id, known[min(known) if first_rules else max(known)], True)
        if numbered:
            chosen = choose("level", name, (f"{level_id}@{number}" for number in known))
            return Listed(level_id, known[int(chosen.partition("@")[2])], True)
    path, is_file = Path(name), os.path.isfile  # that never raises, even for too long a name
    is_path = path.suffix.casefold() == ".toml" or path.name != name
    if is_path and is_file(path):
        return _in_file(path)
    levels = {listed.id: listed for listed in catalogue().levels}
    if own := next((x for x in levels if x.casefold() == name.strip().casefold()), None):
        return levels[own]
    # A file with another suffix, or one of the player's own that did not load.
    if file := next(filter(is_file, (path, own_levels_folder() / f"{name}.toml")), None):
        return _in_file(file)
    if listed := _called(name, levels):
        return find_level(listed.id, first_rules=first_rules) if listed.shipped else listed
    if numbered and (listed := _called(level_id, levels)) and listed.shipped:
        return find_level(f"{listed.id}@{edition}")
    if is_path:
        return _in_file(path)  # which says what is wrong with the path
    return levels[choose("level", name, levels, {x.level.name: x.id for x in levels.values()})]


def _in_file(path: Path) -> Listed:
    return Listed(plain(path.stem), read_level(path), False)


def _called(name: str, levels: dict[str, Listed]) -> Listed | None:
    """The level that has this name on the screen. A shipped one comes before the player's own."""
    found = [x for x in levels.values() if spelling(x.level.name) == spelling(name)]
    if len(found) > 1 and not found[0].shipped:
        ids = ", ".join(listed.id for listed in found)
        raise BadInput(f"{len(found)} levels are called {name!r}. Give one of their ids: {ids}")
    return levels.get(named(name, levels) or "", found[0] if found else None)


def _files(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if path.suffix.casefold() == ".toml")
    except OSError:
        return []
