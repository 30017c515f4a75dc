"""A stretch of play as it is stored: a keyframe, and what was done in each tick after it.

These mirror the game's own types and are kept apart from them, so that those are free to change.
Names are stored as text. A later version may add a name, or add a field at the end of a record
with a default. It may never remove one or change its meaning.
"""

from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

from orbital_defense.game.progress import Ids, RoundState, RunState
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import Conditions
from orbital_defense.store.replay.header import Tick

STRETCH_TICKS = 100  # the most that a killed game loses
THRUST_STEPS = 1024  # to a craft's limit
MOST_BODIES = 2048
FARTHEST = 1e12  # m, or m/s

Name: TypeAlias = Annotated[str, Meta(max_length=40, pattern=r"^[\w.:-]*\Z")]
Whole: TypeAlias = Annotated[int, Meta(ge=-(2**53), le=2**53)]
Count: TypeAlias = Annotated[int, Meta(ge=0, le=2**53)]
Real: TypeAlias = Annotated[float, Meta(ge=-FARTHEST, le=FARTHEST)]
Amount: TypeAlias = Annotated[float, Meta(ge=0, le=1e6)]
Share: TypeAlias = Annotated[float, Meta(ge=0, le=1)]
Row: TypeAlias = Annotated[int, Meta(ge=0, le=STRETCH_TICKS)]  # ticks since the keyframe
Part: TypeAlias = Annotated[float, Meta(ge=-1, le=1)]
Kick: TypeAlias = Annotated[float, Meta(ge=-100, le=100)]  # m/s

_EACH_BODY = Meta(max_length=MOST_BODIES)
_EACH_TICK = Meta(max_length=STRETCH_TICKS + 1)
_EACH_EVENT = Meta(max_length=16 * MOST_BODIES)

Amounts: TypeAlias = Annotated[dict[Whole, Amount], _EACH_BODY]  # by id


class Record(Struct, array_like=True, gc=False):
    """Stored as a list of its fields, in order."""


class StoredBody(Record):
    id: Whole
    kind: Name
    radius: Annotated[float, Meta(gt=0, le=1000)]
    born_tick: Count
    armed_tick: Count
    max_accel: Annotated[float, Meta(ge=0, le=10)]
    tank: Amount
    law: Name
    burst: Amount = 0.0
    ration: Amount = 0.0
    charge: Share = 1.0
    gone_tick: Count = 0
    prey: Whole = 0
    hull: Count = 0
    boss: Name = ""
    station: tuple[Real, Real] | None = None


class StoredEvent(Record):
    row: Row
    what: Name
    body: StoredBody
    state: tuple[Real, Real, Real, Real]
    points: Whole


class StoredBeam(Record):
    row: Row
    reach: tuple[Real, Real]
    target: Whole | None
    locked: bool


class StoredTrigger(Record):
    """The laser's part of the defender's command, in the tick that led to `row`."""

    row: Row
    aim: tuple[Part, Part] | None
    lock: bool


class StoredBurst(Record):
    """A craft's change of velocity in the tick that led to `row`, in place of its thrust."""

    row: Row
    id: Whole
    delta_v: tuple[Kick, Kick]


class StoredInbound(Record):
    law: Name
    position: tuple[Real, Real]
    tick: Count
    prey: Whole = 0
    boss: Name = ""


class StoredFork(Record):
    row: Row
    upgrade: Name
    start: tuple[Real, Real]
    end: tuple[Real, Real]
    target: Whole


class StoredMind(Record):
    law: Name
    striking: bool
    countdown_ticks: Whole | None
    ping_ticks: Whole | None
    aim_dm: tuple[Whole, Whole] | None
    estimate_um: tuple[Whole, Whole] | None  # µm/s²


class Change(Record):
    """Who came and went. A keyframe is the change from an empty sky."""

    gone: Annotated[list[Whole], _EACH_BODY]
    altered: Annotated[list[StoredBody], _EACH_BODY]  # these keep their rows
    added: Annotated[list[StoredBody], _EACH_BODY]  # these go at the end
    states: bytes  # of those added: float64, 6 × bodies
    fuel: Amounts


class Leg(Record):
    """Ticks in which the same craft only thrust and moved, and the change that ended them."""

    ticks: Annotated[int, Meta(ge=1, le=STRETCH_TICKS)]
    thrust: bytes  # as applied: int16, craft × 2 × ticks, each less the one a tick before
    refused: bytes  # as commanded, less as applied: the same shape, or empty for all zero
    change: Change


class Stretch(Record):
    """The lists from `hull` to `heat` have an item for the keyframe and for each tick after it."""

    keyframe: Change
    slot: tuple[Real, Real, Real, Real, Real, Real]
    legs: Annotated[list[Leg], _EACH_TICK]
    hull: Annotated[tuple[Whole, ...], _EACH_TICK]
    grace_ticks: Annotated[tuple[Count, ...], _EACH_TICK]
    battery: Annotated[tuple[Share, ...], _EACH_TICK]
    link: Annotated[tuple[Share, ...], _EACH_TICK]
    score: Annotated[tuple[Whole, ...], _EACH_TICK]
    heat: Annotated[tuple[Amounts, ...], _EACH_TICK]
    beams: Annotated[list[StoredBeam], _EACH_TICK]
    triggers: Annotated[list[StoredTrigger], _EACH_TICK]
    events: Annotated[list[StoredEvent], _EACH_EVENT]
    inbound: dict[Row, Annotated[list[StoredInbound], _EACH_BODY]]  # whenever it changes
    minds: dict[Row, Annotated[dict[Whole, StoredMind], _EACH_BODY]]
    summary: Summary  # so far, for a file that ends here; its digest is left empty
    presses: Annotated[tuple[tuple[Row, Whole], ...], _EACH_EVENT] = ()  # commands to burst, by id
    bursts: Annotated[tuple[StoredBurst, ...], _EACH_EVENT] = ()
    shielded: dict[Row, Annotated[list[Whole], _EACH_BODY]] = {}  # whenever it changes
    # Like `hull`, or empty for all zero.
    recharge_ticks: Annotated[tuple[Tick, ...], _EACH_TICK] = ()
    chain: Annotated[tuple[Annotated[int, Meta(ge=0, le=100)], ...], _EACH_TICK] = ()
    chain_ticks: Annotated[tuple[Tick, ...], _EACH_TICK] = ()
    rescue_ticks: Annotated[tuple[Tick, ...], _EACH_TICK] = ()
    forks: Annotated[tuple[StoredFork, ...], _EACH_EVENT] = ()
    # These are given for the keyframe and whenever they change, or are empty if the level has no
    # use for them. Conditions that are not given are the header's.
    conditions: dict[Row, Conditions] = {}
    offers: dict[Row, Ids] = {}
    picks: dict[Row, Ids] = {}  # a longer list than the last holds that tick's input
    run: dict[Row, RunState] = {}
    round: dict[Row, RoundState] = {}


class Outline(Record):
    """A stretch's frame. Opening a replay reads these, and leaves `stretch` until it is shown."""

    first_tick: Tick
    ticks: Row
    marks: Annotated[list[tuple[Row, Name]], _EACH_EVENT]
    track: Annotated[bytes, Meta(max_length=24 * (STRETCH_TICKS + 1))]  # float32, samples × 6
    stretch: bytes  # compressed
