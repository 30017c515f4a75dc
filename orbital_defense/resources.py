"""Finds the shipped `assets/` and `levels/` folders, in a checkout and in an install."""

from pathlib import Path
from typing import Literal


def shipped(folder: Literal["assets", "levels"]) -> Path:
    package = Path(__file__).parent
    bundled = package / "_bundled" / folder
    return bundled if bundled.is_dir() else package.parent / folder
