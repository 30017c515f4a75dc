"""Hashes of what decides a result, by which stored work is told from other work."""

import hashlib
from functools import cache
from pathlib import Path

import msgspec

import orbital_defense
from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.hosting.program import code_file

_ENGINE = ("orbit", "guidance", "game", "pilots", "match", "arena")


def hashed(value: object) -> str:
    return hashlib.sha256(msgspec.json.encode(value)).hexdigest()[:16]


@cache
def engine_hash() -> str:
    """The hash tells one version of the code from another, though both may fly alike."""
    package = Path(orbital_defense.__file__).parent
    sources = (file for part in _ENGINE for file in sorted((package / part).rglob("*.py")))
    # A standalone build has no sources.
    return hashed([orbital_defense.__version__, *(file.read_text("utf-8") for file in sources)])


def code_hash(pilot: str | Bot) -> str:
    file = code_file(pilot) if isinstance(pilot, Bot) else None
    try:
        return hashed(file.read_bytes()) if file else ""
    except OSError:  # it will forfeit, and say why
        return ""
