"""Finds the shipped `assets/` and `levels/` folders, in a checkout and in an install."""

import tomllib
from pathlib import Path
from typing import Any, Literal


def shipped(folder: Literal["assets", "levels"]) -> Path:
    package = Path(__file__).parent
    bundled = package / "_bundled" / folder
    return bundled if bundled.is_dir() else package.parent / folder


def asset(name: str) -> dict[str, Any]:
    """Reads the tables of `assets/NAME.toml`."""
    return tomllib.loads((shipped("assets") / f"{name}.toml").read_text("utf-8"))
