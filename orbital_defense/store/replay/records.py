"""A stretch of play as it is stored: a keyframe, and what was done in each tick after it.

Each record is a map of its fields by name, less those at their defaults. A later version may add a
field with a default, or a name of a kind or of a happening, and this one passes over it. It may
never remove one or change its meaning.
"""

from typing import Annotated, NamedTuple, TypeAlias

from msgspec import Meta, Raw, Struct

from orbital_defense.game.bounds import (
    EACH_BODY,
    MOST_STORED_BODIES,
    Amount,
    Amounts,
    Count,
    Id,
    Place,
    Real,
    Share,
    Tick,
    Whole,
)
from orbital_defense.game.tally import Summary

STRETCH_TICKS = 100  # the most that a killed game loses
THRUST_STEPS = 1024  # to a craft's limit

Row: TypeAlias = Annotated[int, Meta(ge=0, le=STRETCH_TICKS)]  # ticks since the keyframe
Part: TypeAlias = Annotated[float, Meta(ge=-1, le=1)]
Columns: TypeAlias = dict[Id, Raw]  # by the name of what each holds: see `columns`

EACH_TICK = Meta(max_length=STRETCH_TICKS + 1)
_EACH_EVENT = Meta(max_length=16 * MOST_STORED_BODIES)


class Record(Struct, omit_defaults=True, gc=False):
    pass


class StoredBody(Record):
    """The fields of a `Body`, which are copied by their names."""

    id: Whole
    kind: Id
    radius: Annotated[float, Meta(gt=0, le=1000)]
    born_tick: Count = 0
    armed_tick: Count = 0
    max_accel: Annotated[float, Meta(ge=0, le=10)] = 0.0
    tank: Amount = 0.0
    law: Id = ""
    burst: Amount = 0.0
    ration: Amount = 0.0
    charge: Share = 1.0
    gone_tick: Count = 0
    prey: Whole = 0
    hull: Count = 0
    boss: Id = ""
    station: Place | None = None
    owner: Count = 0
    drag: Part = 0.0
    swarm: Count = 0
    wary: bool = False
    terrain: bool = False


class StoredEvent(Record):
    row: Row
    what: Id
    body: StoredBody
    state: tuple[Real, Real, Real, Real]
    points: Whole = 0
    seat: Count = 0


class StoredMind(Record):
    law: Id
    striking: bool = False
    countdown_ticks: Whole | None = None
    ping_ticks: Whole | None = None
    aim_dm: tuple[Whole, Whole] | None = None
    estimate_um: tuple[Whole, Whole] | None = None  # µm/s²


class Change(Record):
    """Who came and went. A keyframe is the change from an empty sky."""

    fuel: Amounts
    gone: Annotated[list[Whole], EACH_BODY] = []
    altered: Annotated[list[StoredBody], EACH_BODY] = []  # these keep their rows
    added: Annotated[list[StoredBody], EACH_BODY] = []  # these go at the end
    states: bytes = b""  # of those added: float64, 6 × bodies
    moved: bytes = b""  # of those altered, likewise; empty if they keep their states


class Leg(Record):
    """Ticks in which the same craft only thrust and moved, and the change that ended them."""

    ticks: Annotated[int, Meta(ge=1, le=STRETCH_TICKS)]
    thrust: bytes  # as applied: int16, craft × 2 × ticks, each less the one a tick before
    change: Change
    refused: bytes = b""  # as commanded, less as applied: the same shape, or empty for all zero


class Trigger(NamedTuple):
    """The laser's part of a defender's command, in the tick that led to its row."""

    aim: tuple[Part, Part] | None = None
    lock: bool = False


class Stretch(Record):
    keyframe: Change
    legs: Annotated[list[Leg], EACH_TICK]
    summary: Summary  # so far, for a file that ends here; its digests are left empty
    world: Columns  # the fields of a view that are in `RECORDED`
    defenders: Annotated[list[Columns], Meta(max_length=16)]  # of `DefenderState` and `Trigger`
    rules: Columns = {}  # the state of each rule in force
    slot: tuple[Real, Real, Real, Real, Real, Real] | None = None  # if it is not at the origin
    events: Annotated[list[StoredEvent], _EACH_EVENT] = []
    presses: Annotated[list[tuple[Row, Whole]], _EACH_EVENT] = []  # commands to burst, by id
    minds: dict[Row, Annotated[dict[Whole, StoredMind], EACH_BODY]] = {}


class Outline(Struct, array_like=True, gc=False):
    """A stretch's frame, as a list. Opening a replay reads these, and leaves each `stretch` until
    it is shown."""

    first_tick: Tick
    ticks: Row
    marks: Annotated[list[tuple[Row, Id]], _EACH_EVENT]
    track: Annotated[bytes, Meta(max_length=24 * (STRETCH_TICKS + 1))]  # float32, samples × 6
    stretch: bytes  # compressed
