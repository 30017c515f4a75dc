"""The form of `sounds.toml` and `loops.toml`. Times are seconds, and intervals are semitones."""

import msgspec
from msgspec import Struct

from orbital_defense.resources import asset
from orbital_defense.store.attacker_assets import by_law


class Instrument(Struct, frozen=True, forbid_unknown_fields=True):
    partials: tuple[tuple[float, float], ...] = ()  # each a multiple of the pitch, and its level
    noise: float = 0.0  # the level of a band of noise round the pitch
    octaves: float = 0.7  # that band's standard deviation
    attack: float = 0.008
    decay: float | None = None  # to 1/e, and sooner for higher partials; None sustains
    release: float = 0.05
    chorus: float = 0.0  # the interval to a quieter second copy
    tremolo: tuple[float, float] = (0.0, 0.0)  # Hz, and depth from 0 to 1


class Part(Struct, frozen=True, forbid_unknown_fields=True):
    on: str  # the instrument
    notes: str  # a word a step: "D4", a chord "D4+A4", or a rest "."
    hold: float = 0.0  # each note's length, with its release
    step: float = 0.0
    at: float = 0.0
    level: float = 1.0
    glide: float = 0.0  # over each note, fastest at first


class Recipe(Struct, frozen=True, forbid_unknown_fields=True):
    parts: tuple[Part, ...]
    peak: float  # as a share of full scale
    echo: float = 0.0  # the level of the first repeat
    drive: float = 0.0  # rounds off the crests, so that it is louder for the same peak


class Effect(Recipe, frozen=True):
    """A sound that plays once."""

    takes: tuple[float, ...] = (0.0, 0.1, -0.1)  # a version is made at each of these intervals
    copies: int = 2  # the most that sound together
    urgent: bool = False  # may use the room that other effects must leave free


class Voice(Recipe, frozen=True):
    """A loop of music. Its parts count in beats, and each repeats until the loop is full."""

    beats: int = 32


class Recipes(Struct, frozen=True, forbid_unknown_fields=True):
    instruments: dict[str, Instrument]
    effects: dict[str, Effect]
    drones: dict[str, Recipe]  # loops of one held chord
    music: dict[str, Voice]


def load() -> Recipes:
    recipes = msgspec.convert(asset("sounds") | asset("loops"), Recipes)
    recipes.effects.update({f"call_{law}": call for law, call in by_law("call", Effect).items()})
    return recipes
