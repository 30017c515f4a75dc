"""What a view shows of a run or of a round of Versus. Replays store these as they are.

A moment is given as its tick and not as a countdown, so that these change seldom.
"""

from collections.abc import Mapping
from typing import Annotated, ClassVar, Protocol, Self, TypeAlias

from msgspec import Meta, Struct

Id: TypeAlias = Annotated[str, Meta(max_length=40, pattern=r"^[\w.:-]*\Z")]
Ids: TypeAlias = Annotated[tuple[Id, ...], Meta(max_length=20_000)]
Count: TypeAlias = Annotated[int, Meta(ge=0, le=2**53)]
Positive: TypeAlias = Annotated[int, Meta(ge=1, le=1_000_000)]


class Record(Struct, frozen=True, omit_defaults=True):
    """Stored as a map, so a later version adds a key by giving it a default."""


class Seen(Protocol):
    @property
    def rules(self) -> Mapping[str, object]: ...


class RuleState(Record, frozen=True):
    rule: ClassVar[str]

    @classmethod
    def of(cls, view: Seen) -> Self | None:
        state = view.rules.get(cls.rule)
        return state if isinstance(state, cls) else None


class WardState(RuleState, frozen=True):
    rule = "ward"
    id: Count  # of its body, which holds what is left of its hull
    full_hull: Positive


class BossState(RuleState, frozen=True):
    rule = "boss"
    id: Id
    phase: Annotated[int, Meta(ge=1, le=3)]
    health: Count  # wounds still to be dealt, over all its craft
    full_health: Positive
    sealed_until_tick: Count = 0  # of one that closes all round after a wound
    chain: Count = 2  # the shortest that can wound it


class Kit(Record, frozen=True):
    """What the upgrades have in hand."""

    spare_burst_tick: Count | None = None  # from when the second burst is ready, if there is one
    ram_until_tick: Count = 0
    flash_until_tick: Count = 0
    slugs: Count = 0
    slug_parts: Count = 0  # depots towards the next slug
    patch_parts: Count = 0  # depots towards the next repair
    salvage_parts: Count = 0  # kills towards the next depot


class RunState(RuleState, frozen=True):
    rule = "run"
    wave: Positive  # the one being fought, or just cleared
    last_wave: Positive  # clearing this one wins
    theme: Id = ""  # the wave's, or its boss's id
    began_tick: Count = 0
    until_tick: Count = 0  # when the wave's last attacker arrives; 0 for a boss
    boss: BossState | None = None
    orbit: Id = ""  # empty for the level's own
    build: Ids = ()  # the upgrades held, oldest first
    kit: Kit = Kit()
    hits: Annotated[tuple[Count, ...], Meta(max_length=20_000)] = ()  # in each cleared wave
    won: bool = False
    last_id: Count = 0  # of any body, at the last offer

    @property
    def cleared(self) -> int:
        return len(self.hits)


class RoundState(RuleState, frozen=True):
    rule = "versus"
    craft_left: Count  # the attacker's, with the one in flight
    full_craft: Positive
    lunge_tick: Count = 0  # from when the attacker's burst is ready
    lunge_recharge_ticks: Count = 0
