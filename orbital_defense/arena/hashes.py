"""Hashes of what decides a result, by which stored work is told from other work."""

import hashlib
from pathlib import Path

import msgspec

import orbital_defense
from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.hosting.program import code_file

_ENGINE = ("orbit", "guidance", "game", "pilots")


def hashed(value: object) -> str:
    return hashlib.sha256(msgspec.json.encode(value)).hexdigest()[:16]


def engine_hash(*more: str) -> str:
    """Of the code that decides a match, and of these other folders of the package."""
    package = Path(orbital_defense.__file__).parent
    sources = (x for part in (*_ENGINE, *more) for x in sorted((package / part).rglob("*.py")))
    return hashed([file.read_text("utf-8") for file in sources])


def code_hash(pilot: str | Bot) -> str:
    file = code_file(pilot) if isinstance(pilot, Bot) else None
    try:
        return hashed(file.read_bytes()) if file else ""
    except OSError:  # it will forfeit, and say why
        return ""
