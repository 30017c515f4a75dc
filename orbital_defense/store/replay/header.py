"""What a replay says about itself, at its start and at its end.

These are stored as maps, so a later version adds a key by giving it a default.
"""

from datetime import datetime
from typing import Annotated, Self, TypeAlias, TypeVar

import msgspec
from msgspec import Meta, Struct

from orbital_defense.errors import BadInput
from orbital_defense.game.bounds import MOST_TICKS, Tick
from orbital_defense.game.clock import ticks
from orbital_defense.game.craft import Craft
from orbital_defense.game.events import Outcome
from orbital_defense.game.tally import Summary
from orbital_defense.game.tuning import RIVAL
from orbital_defense.game.view import Conditions, DefenderState, View
from orbital_defense.store.replay.frames import HEADER, Damage, Frame, decoded
from orbital_defense.store.replay.migration import craft_in, old_conditions
from orbital_defense.store.replay.records import Trigger
from orbital_defense.text import plain

T = TypeVar("T", bound=Struct)

PLAYER = "player"  # the pilot's name when a person flew
LONGEST_TEXT = 300
_TRIVIAL_TICKS = ticks(5)

Text: TypeAlias = Annotated[str, Meta(max_length=LONGEST_TEXT)]
Speed: TypeAlias = Annotated[float, Meta(gt=0, le=100)]


class Prologue(Struct, frozen=True):
    """A mode's own record of what came before the fight. Only that mode can read it."""

    mode: Text
    content: Annotated[bytes, Meta(max_length=1 << 20)]

    @classmethod
    def of(cls, mode: str, record: Struct) -> Self:
        return cls(mode, msgspec.msgpack.encode(record))

    def read(self, kind: type[T]) -> T:
        try:
            return decoded(self.content, kind)
        except Damage as damage:
            raise BadInput(f"the replay's prologue cannot be read: {damage}") from damage


class Header(Struct, frozen=True, kw_only=True):
    game_version: Text
    rules_version: int
    level_id: Text
    level_key: Text  # tells an edited level from the original: see `scores.level_key`
    level_name: Text
    mode: Text
    difficulty: Text
    attacker: Text | None
    seed: int
    conditions: Conditions
    pilot: Text
    started_unix_s: Annotated[float, Meta(ge=0, le=3e10)]
    speed: Speed = 1.0  # the slowest that the game ran, as a share of full speed
    daily: bool = False
    taken_over_at: Tick | None = None  # up to this tick it repeats another run
    library: Text = ""  # the mark of the library that it was recorded into
    prologue: Prologue | None = None
    opponent: Text = ""  # who flew the attacker, if the game did not
    craft: tuple[Craft, ...] = ()  # each defender's at the start, by seat

    @property
    def when(self) -> datetime:
        """The run's start, in local time."""
        return datetime.fromtimestamp(self.started_unix_s)

    def world_defaults(self) -> dict[str, object]:
        """What each field of a view holds through a stretch that leaves it out."""
        return View._field_defaults | {"conditions": self.conditions}

    def defender_defaults(self, seat: int) -> dict[str, object]:
        """What each field of a defender holds through a stretch that leaves it out."""
        craft = self.craft[seat]
        own = {"craft": craft, "hull": craft.full_hull}
        return DefenderState._field_defaults | Trigger._field_defaults | own

    def trivial(self, summary: Summary) -> bool:
        """Whether the run was given up within seconds."""
        flown = summary.ticks - (self.taken_over_at or 0)
        return summary.outcome is Outcome.STOPPED and flown < _TRIVIAL_TICKS

    def counts(self, summary: Summary) -> bool:
        """Whether the run can set a record. Only an endless level can be left and still count."""
        if self.pilot != PLAYER or self.taken_over_at is not None:
            return False
        if self.attacker == RIVAL or self.opponent:
            return False
        endless = self.conditions.duration_ticks is None and self.mode != "school"
        return summary.outcome is not Outcome.STOPPED or (endless and not self.trivial(summary))


class Closing(Struct, frozen=True):
    summary: Summary
    speed: Speed = 1.0


def header_in(frame: Frame) -> Header:
    if frame.tag != HEADER:
        raise Damage("it has no header")
    header = decoded(frame.payload, Header)
    if not header.craft:
        craft = decoded(msgspec.msgpack.encode(craft_in(old_conditions(frame.payload))), Craft)
        header = msgspec.structs.replace(header, craft=(craft,))
    texts = {name: getattr(header, name) for name in header.__struct_fields__}
    return msgspec.structs.replace(
        header, **{name: plain(text) for name, text in texts.items() if isinstance(text, str)}
    )


def checked(summary: Summary) -> Summary:
    """A stored summary that is fit to print."""
    names = (summary.digest, summary.full_digest, *summary.counts, *summary.points)
    if not (
        0 <= summary.ticks <= MOST_TICKS
        and 0 <= summary.delta_v <= 1e12
        and 0 <= (summary.waves or 0) <= MOST_TICKS
        and len(names) <= 1000
        and all(len(name) <= LONGEST_TEXT and name.isprintable() for name in names)
    ):
        raise Damage("its summary is impossible")
    return summary


def ending_in(frame: Frame, header: Header) -> tuple[Header, Summary]:
    """The header as it stood when the run ended, and how the run went."""
    ending = decoded(frame.payload, Closing)
    speed = min(header.speed, ending.speed)
    return msgspec.structs.replace(header, speed=speed), checked(ending.summary)
