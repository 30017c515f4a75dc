"""A level as its author writes it. Times are seconds of play; limits stand beside each key."""

from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, NamedTuple, Self, TypeAlias

from msgspec import Meta, Struct
from msgspec.structs import force_setattr

from orbital_defense.arrays import Floats
from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.planets import EARTH, PLANETS, Planet
from orbital_defense.game.tuning import BREEDS, DEPOT_RADIUS, ENTRY_RANGE, RINGS

LEVEL_FORMAT = 3
LONGEST_PLAY_S = 86_400
MOST_ENTRIES = 2000  # of each kind
AIR_KM, CEILING_KM = 100.0, 50_000.0  # every orbit keeps between these

Moment: TypeAlias = Annotated[float, Meta(ge=0, le=LONGEST_PLAY_S)]
Span: TypeAlias = Annotated[float, Meta(ge=0.05, le=LONGEST_PLAY_S)]
Offset: TypeAlias = Annotated[float, Meta(ge=-100_000, le=100_000)]
Length: TypeAlias = Annotated[float, Meta(ge=0, le=100_000)]
Speed: TypeAlias = Annotated[float, Meta(ge=-200, le=200)]
Degrees: TypeAlias = Annotated[float, Meta(ge=-3600, le=3600)]
Fuel: TypeAlias = Annotated[float, Meta(ge=0, le=10_000)]
Amount: TypeAlias = Annotated[float, Meta(ge=0, le=100)]
Hull: TypeAlias = Annotated[int, Meta(ge=1, le=1_000_000)]
Ration: TypeAlias = Annotated[float, Meta(ge=0.01, le=10_000)]
Share: TypeAlias = Annotated[float, Meta(ge=0, le=1)]
Drag: TypeAlias = Annotated[float, Meta(ge=-1, le=1)]  # C_D·A/m less the slot's, in m²/kg
Radius: TypeAlias = Annotated[float, Meta(ge=1, le=100_000)]
if TYPE_CHECKING:
    Law: TypeAlias = str
    PlanetId: TypeAlias = str
else:  # a level is checked against this as it is read
    Law = Literal[tuple(BREEDS)]
    PlanetId = Literal[tuple(PLANETS)]
Name: TypeAlias = Annotated[str, Meta(max_length=40)]  # of something in a `Pool`
Names: TypeAlias = Annotated[tuple[Name, ...], Meta(max_length=99)]
Side: TypeAlias = Literal["either", "ahead", "behind"]
Points: TypeAlias = Annotated[int, Meta(ge=0, le=1_000_000_000)]
Goal: TypeAlias = Literal[
    "burn",
    "burn_forward",
    "coast",
    "hold",
    "fall_behind",
    "charge",
    "meet",
    "refuel",
    "dock",
    "shoot",
    "beat",
    "burst",
    "coast_in",
]


class Table(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """One table of a level file."""

    # The format that added each key, if it is not the table's first. A key's default leaves the
    # rules as they were, so that released levels and replays stay true.
    since: ClassVar[dict[str, int]] = {}


class Pool(NamedTuple):
    """The things of one kind that a level's keys may name."""

    what: str
    ids: Collection[str]


class RuleTable(Table, frozen=True):
    """The table that puts a rule in force. A level file has it under the rule's id."""

    rule: ClassVar[str]
    pools: ClassVar[Mapping[str, Pool]] = {}  # for each key that holds an id, or a list of them

    @classmethod
    def of(cls, level: "Level") -> Self | None:
        table = getattr(level, cls.rule, None)
        return table if isinstance(table, cls) else None

    def solid_radius(self) -> float:
        """The radius of anything solid that the rule puts at the origin."""
        return 0.0

    def on_loop(self, n: float, half_length: float, turn: float) -> Floats | None:
        """The state at this share of a turn round the slot, if the rule bends closed loops."""
        return None


class RelativeOrbit(Table, frozen=True):
    """Relative orbit elements about the reference orbit, as they stand when the object appears."""

    x_d: Offset = 0.0
    y_d: Offset = 0.0
    a_e: Length = 0.0
    beta_deg: Degrees = 0.0


class Entry(Table, frozen=True):
    """When and where objects appear. With no `orbit` or `position`, the seed places them."""

    at_s: Moment = 0.0
    every_s: Span | None = None
    until_s: Moment | None = None
    count: Annotated[int, Meta(ge=1, le=1000)] = 1
    orbit: RelativeOrbit | None = None
    position: tuple[Offset, Offset] | None = None
    velocity: tuple[Speed, Speed] | None = None
    scatter_m: Length = 0.0
    from_difficulty: Literal["easy", "normal", "hard", "expert"] = "easy"  # left out below this
    drag: Drag = 0.0

    since: ClassVar = {"drag": 3}


class Debris(Entry, frozen=True):
    size: Literal["large", "small", "mixed"] = "large"
    pass_m: Length = 300.0  # how near the slot it passes, if the seed places it


class Depot(Entry, frozen=True):
    pass_m: Length = 300.0
    loop_m: tuple[Radius, Radius] | None = None  # the least and most a_e of a loop round the slot
    life_s: Span | None = None
    fuel: Ration | None = None  # with none, it fills the tank
    charge: Share = 1.0  # of the battery
    radius_m: Annotated[float, Meta(ge=1, le=1000)] = DEPOT_RADIUS

    since = Entry.since | dict.fromkeys(("loop_m", "life_s", "fuel", "charge", "radius_m"), 2)


class Attacker(Entry, frozen=True):
    strategy: Law | None = None
    thrust: Annotated[float, Meta(ge=0.1, le=5)] | None = None  # times the defender's
    fuel: Fuel | None = None
    range_m: Radius = ENTRY_RANGE  # along the orbit from the slot, if the seed places it
    outbound: Speed = 0.0  # along the orbit and away from the slot, likewise: it must first turn
    side: Side = "either"  # likewise
    hunts: Literal["defender", "ward"] = "defender"
    wary: bool = False  # it steers round the asteroid

    since = Entry.since | dict.fromkeys(("range_m", "outbound", "side", "hunts"), 2) | {"wary": 3}


class DefenderTable(Table, frozen=True):
    fuel: Fuel = 30.0
    hull: Hull = 3
    laser: bool = True
    rescue: bool = False  # send a tanker when the tank runs dry
    easy_fuel: Fuel | None = None  # the tank on easy
    easy_hull: Hull | None = None
    rescue_fuel: Ration | None = None  # that tanker gives this and the way home, not a full tank
    rescue_charge: Share = 1.0  # of the battery, that the tanker gives
    drag: Drag = 0.0

    since = Entry.since | dict.fromkeys(("easy_fuel", "easy_hull", "rescue_fuel"), 2)
    since |= {"rescue_charge": 3}


class ShieldsTable(Table, frozen=True):
    """Every attacker has a shield, on the side that faces its motion."""

    braking: Share = 0.25  # with more of its thrust pointing away from its prey, it is open


class BurstTable(Table, frozen=True):
    """The defender can change its velocity in one tick."""

    delta_v: Annotated[float, Meta(ge=0.05, le=10)] = 0.8
    recharge_s: Annotated[float, Meta(ge=0.05, le=600)] = 1.0
    copied: bool = True  # by Wraiths and Wardens


class ChainTable(Table, frozen=True):
    """Each depot adds one to a multiplier on what the rings pay, and on each bonus."""

    longest: Annotated[int, Meta(ge=2, le=20)] = 5
    lapse_s: Annotated[float, Meta(ge=0.5, le=600)] = 8.0  # with no depot, until a link is lost


class WavesTable(Table, frozen=True):
    """Endless waves, each larger than the last, with a breather between them."""

    length_s: Annotated[float, Meta(ge=5, le=600)] = 18.0
    breather_s: Annotated[float, Meta(ge=0, le=600)] = 7.0
    attackers: Amount = 2.0
    more_attackers: Amount = 1.0
    debris: Amount = 4.0
    more_debris: Amount = 1.5
    refill: bool = True  # each brings a depot or a tanker
    range_m: Radius = ENTRY_RANGE  # as for an attacker

    since = dict.fromkeys(("refill", "range_m"), 2)


class LessonStep(Table, frozen=True):
    """One line of a lesson, and what the player must do to get to the next."""

    say: Annotated[str, Meta(min_length=1, max_length=160)]
    until: Goal
    amount: Annotated[float, Meta(ge=0.01, le=1000)] = 1.0


class Start(Table, frozen=True):
    """An orbit round the Earth, by its heights above the ground and its inclination."""

    low_km: float
    high_km: float
    tilt_deg: float = 0.0

    def fault(self) -> str | None:
        low, high = f"the low point (periapsis), {self.low_km:g} km,", f"{self.high_km:g} km"
        if self.low_km < AIR_KM:
            return f"{low} is inside the atmosphere, which ends at {AIR_KM:g} km"
        if self.low_km > self.high_km:
            return f"{low} is above the high point (apoapsis), {high}"
        if self.high_km > CEILING_KM:
            return f"the high point (apoapsis), {high}, is above the limit of {CEILING_KM:g} km"
        if not 0 <= self.tilt_deg <= 180:
            return f"the tilt (inclination), {self.tilt_deg:g}°, is not from 0 to 180°"
        return None


class MapStep(Table, frozen=True):
    """One line over the map, and what the player must do with the cursor to get to the next."""

    say: Annotated[str, Meta(min_length=1, max_length=160)]
    until: Literal["low", "high", "tilt", "too_far", "safe", "commit"] = "commit"


class EscapeTable(Table, frozen=True):
    """The long chase. The defender's tank serves for it and for any fight after it."""

    start: Start
    pursuer: Start
    pursuer_fuel: Fuel
    hidden_fuel: Fuel = 0.0  # the seed adds up to this much, and the player is not told how much
    tilt: bool = False  # whether the defender may change its plane
    hints: bool = False  # show the directions in which the defender loses nothing
    strategy: Law = "gutman"
    thrust: Annotated[float, Meta(ge=0.1, le=5)] | None = None
    steps: Annotated[tuple[MapStep, ...], Meta(max_length=50)] = ()


class Level(Table, frozen=True, kw_only=True):
    """The keys that are common to all levels. `rulebook.WholeLevel` adds a table for each rule."""

    format: int
    name: Annotated[str, Meta(min_length=1, max_length=80)]
    briefing: Annotated[str, Meta(max_length=400)] = ""
    mode: Literal["school", "campaign", "survival", "escort", "versus", "escape"] = "campaign"
    order: Annotated[int, Meta(ge=0, le=1_000_000)] = 1000
    altitude_km: Annotated[float, Meta(ge=100, le=50_000)] | None = None  # see `orbit_km`
    sun_deg: Degrees = -50.0  # the orbit's angle past local noon at the start
    duration_s: Span | None = None
    medals: tuple[Points, Points, Points] | None = None  # the least for bronze, silver and gold
    slot: RelativeOrbit | None = None  # the slot's own relative orbit, if it moves
    defender: DefenderTable = DefenderTable()
    debris: Annotated[tuple[Debris, ...], Meta(max_length=MOST_ENTRIES)] = ()
    depots: Annotated[tuple[Depot, ...], Meta(max_length=MOST_ENTRIES)] = ()
    tankers: Annotated[tuple[Entry, ...], Meta(max_length=MOST_ENTRIES)] = ()
    attackers: Annotated[tuple[Attacker, ...], Meta(max_length=MOST_ENTRIES)] = ()
    waves: WavesTable | None = None
    steps: Annotated[tuple[LessonStep, ...], Meta(max_length=50)] = ()
    escape: EscapeTable | None = None
    rings_m: Annotated[tuple[Radius, ...], Meta(min_length=1, max_length=5)] = RINGS
    shields: ShieldsTable | None = None
    burst: BurstTable | None = None
    chain: ChainTable | None = None
    body: PlanetId = EARTH

    since = dict.fromkeys(("rings_m", "shields", "burst", "chain"), 2) | {"body": 3}

    def __post_init__(self) -> None:
        if self.altitude_km == self.planet.usual_altitude_km:  # so that its fingerprint is the same
            force_setattr(self, "altitude_km", None)

    @property
    def planet(self) -> Planet:
        return PLANETS[self.body]

    @property
    def orbit_km(self) -> float:
        """The altitude of the reference orbit."""
        return self.altitude_km or self.planet.usual_altitude_km

    def entries(self) -> Iterator[tuple[str, Entry]]:
        """Each entry of objects, with the key by which a message names it."""
        for group in ("debris", "depots", "tankers", "attackers"):
            for number, entry in enumerate(getattr(self, group), 1):
                yield f"{group}[{number}]", entry

    def rule_tables(self) -> Iterator[RuleTable]:
        return (
            x for name in self.__struct_fields__ if isinstance(x := getattr(self, name), RuleTable)
        )


GOALS_SINCE_FORMAT_2 = ("burst", "coast_in")


class Setup(Struct, frozen=True):
    """Everything that decides a match, apart from the commands."""

    level_id: str
    level: Level
    difficulty: str = "normal"
    attacker: str | None = None  # one law for all attackers, or `tuning.RIVAL`
    seed: int = 0
    scenario: Level | None = None  # as written, if `level` is the fight that a chase led to
    craft: tuple[str, ...] = (SENTINEL,)  # one for each defender, by seat
