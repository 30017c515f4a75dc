"""What a trained policy sees, what its actions mean and how often. Nothing here needs Gymnasium.

The environments and `hosting.host.policy` share these, so a policy flies as it was trained.
docs/training.md has the layouts of `OrbitalDefense`'s observations and actions, in v0 and v1.

Trained policies depend on them. So laws and offers are listed here, and any that the game gains
later reads as the last of its list.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import msgspec
import numpy as np
from numpy.typing import ArrayLike, NDArray

from orbital_defense.arena.testbed.observations import Layout
from orbital_defense.arena.testbed.options import terms_for, whole
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.arena.views import AttackerView, DefenderView, Track
from orbital_defense.errors import BadInput, choose
from orbital_defense.game.command import Command
from orbital_defense.game.tuning import RIVAL
from orbital_defense.orbit.cw import as_numbers
from orbital_defense.pilots.batch import Side

Vector32: TypeAlias = NDArray[np.float32]

LARGEST = 10.0
KM, SPEED, RADIUS, HULL = 1000.0, 5.0, 50.0, 3.0  # what reads as 1
THIRD = 1 / 3

_V0_TANK, _V0_SUPPLIES = 30.0, 2

LAWS = ("pd", "nash", "gutman", "hybrid", "adaptive", "learned", "other")
OFFERS = (
    *("mirror", "lens", "drill", "overcharge", "flash", "cookoff", "mines", "seeder", "slug"),
    *("decoy", "trap", "fuse", "twin", "ram", "pulse", "matador", "jammer", "torch", "scoop"),
    *("siphon", "salvage", "patch", "aegis", "tank", "refit"),
    *("low", "belt", "high", "far", "home", "endless", "other"),
)

_TANK, _ACCEL, _RATE, _CHAIN, _WAVES, _TICKS = 10.0, 0.006, 0.001, 5.0, 15.0, 6000.0  # read as 1
# The nearest so many are seen.
_ATTACKERS, _INBOUND, _ALLIES, _DEBRIS, _SUPPLIES, _ORDNANCE = 4, 2, 2, 6, 3, 2
_TRAITS = 5 + len(LAWS)

V0, V1, CHASE = ENVS = "OrbitalDefense-v0", "OrbitalDefense-v1", "OrbitalChase-v0"
TICKS_PER_STEP = 4
MARK = "trained_in"  # the attribute of an observation space, and the key of an ONNX file's metadata

Shape = tuple[int, ...]


class Vectors(NamedTuple):
    """How one side observes and acts, in one version of the environment."""

    observations: int
    actions: int
    observation: Callable[[Any, Sequence[str]], Vector32]  # of a view, and any offers
    command: Callable[[ArrayLike], Command]
    pick: Callable[[ArrayLike, Sequence[str]], str] = lambda action, offers: offers[0]


def numbers(action: ArrayLike, size: int) -> list[float]:
    array = as_numbers(action, "an action")
    if array.shape != (size,):
        raise BadInput(f"an action must be {size} numbers, not of shape {array.shape}")
    listed: list[float] = array.tolist()
    return listed


def attacker_command(action: ArrayLike) -> Command:
    up, along = numbers(action, 2)
    return Command((up, along))


def thrust_and_laser(parts: Sequence[float]) -> Command:
    up, along, trigger, aim_up, aim_along = parts
    return Command((up, along), (aim_up, aim_along) if trigger < -THIRD else None, trigger > THIRD)


def seen(me: Track, tracks: Sequence[Track], places: int, tank: float) -> list[float]:
    """Seven numbers for each of the first `places` tracks. `tank` is the fuel that reads as 1."""
    listed = []
    for track in tracks[:places]:
        x, y, _, vx, vy, _ = (
            theirs - own for theirs, own in zip(track.state, me.state, strict=True)
        )
        listed += [1.0, x / KM, y / KM, vx / SPEED, vy / SPEED]
        listed += [track.radius / RADIUS, track.fuel / tank]
    return padded(listed, 7 * places)


def padded(listed: list[float], size: int) -> list[float]:
    return listed + [0.0] * (size - len(listed))


def bounded(*parts: Sequence[float]) -> Vector32:
    return np.concatenate(parts, dtype=np.float32).clip(-LARGEST, LARGEST)


def _defender_v0(view: DefenderView, offers: Sequence[str]) -> Vector32:
    me = view.me
    return bounded(
        [me.fuel / _V0_TANK, view.hull / HULL, view.battery, view.sunlit, view.link],
        seen(me, [view.slot], 1, _V0_TANK),
        seen(me, view.attackers, _ATTACKERS, _V0_TANK),
        seen(me, view.debris, _DEBRIS, _V0_TANK),
        seen(me, view.supplies, _V0_SUPPLIES, _V0_TANK),
    )


def _attacker_v0(view: AttackerView, offers: Sequence[str]) -> Vector32:
    me = view.me
    return bounded(
        [1.0, me.fuel / _V0_TANK],
        seen(me, [view.slot, view.defender], 2, _V0_TANK),
        seen(me, view.allies, _ALLIES, _V0_TANK),
        seen(me, view.debris, _DEBRIS, _V0_TANK),
    )


def _defender_v1(view: DefenderView, offers: Sequence[str]) -> Vector32:
    me, ward = view.me, view.ward
    inbound = [
        part
        for x, y in view.inbound[:_INBOUND]
        for part in (1.0, (x - me.state[0]) / KM, (y - me.state[1]) / KM)
    ]
    traits = [part for foe in view.attackers[:_ATTACKERS] for part in _traits(foe, me)]
    offered = [0.0] * len(OFFERS)
    for place, offer in enumerate(offers):
        offered[_place(OFFERS, offer)] = (1 + place) / 3
    return bounded(
        [me.fuel / _TANK, view.hull / HULL, view.battery, view.sunlit, view.link],
        [view.burst_ready, view.chain / _CHAIN, ward.hull / HULL if ward else 0.0],
        [
            view.laser_range / KM,
            view.n / _RATE,
            (view.ticks_left or 0) / _TICKS,
            view.wave / _WAVES,
        ],
        seen(me, [view.slot, ward] if ward else [view.slot], 2, _TANK),
        seen(me, view.attackers, _ATTACKERS, _TANK),
        seen(me, view.debris, _DEBRIS, _TANK),
        seen(me, view.supplies, _SUPPLIES, _TANK),
        seen(me, view.ordnance, _ORDNANCE, _TANK),
        padded(traits, _ATTACKERS * _TRAITS),
        padded(inbound, 3 * _INBOUND),
        _marked(OFFERS, view.build),
        offered,
    )


def _attacker_v1(view: AttackerView, offers: Sequence[str]) -> Vector32:
    me = view.me
    known = (view.defender, *filter(None, [view.ward]), *view.ordnance)
    prey = next((track for track in known if track.id == me.prey), view.defender)
    return bounded(
        [1.0, me.fuel / _TANK, me.max_accel / _ACCEL, me.shielded, me.harmless, view.n / _RATE],
        seen(me, [prey, view.defender, view.slot], 3, _TANK),
        seen(me, view.allies, _ALLIES, _TANK),
        seen(me, view.debris, _DEBRIS, _TANK),
        seen(me, view.ordnance, _ORDNANCE, _TANK),
    )


def _traits(foe: Track, me: Track) -> list[float]:
    hunts_me = foe.prey == me.id
    facts = [foe.shielded, foe.harmless, hunts_me, foe.max_accel / _ACCEL, foe.hull / HULL]
    return [*facts, *_marked(LAWS, [foe.law])]


def _marked(names: Sequence[str], chosen: Sequence[str]) -> list[float]:
    marks = [0.0] * len(names)
    for name in chosen:
        marks[_place(names, name)] = 1.0
    return marks


def _place(names: Sequence[str], name: str) -> int:
    return names.index(name) if name in names else -1


def _defender_command(action: ArrayLike) -> Command:
    *parts, burst, _ = numbers(action, 7)
    return thrust_and_laser(parts)._replace(burst=burst > THIRD)


def _pick(action: ArrayLike, offers: Sequence[str]) -> str:
    wish = numbers(action, 7)[-1]
    return offers[min((wish >= -THIRD) + (wish > THIRD), len(offers) - 1)]


V0_VECTORS = {
    "defender": Vectors(96, 5, _defender_v0, lambda x: thrust_and_laser(numbers(x, 5))),
    "attacker": Vectors(72, 2, _attacker_v0, attacker_command),
}
V1_VECTORS = {
    "defender": Vectors(185 + 2 * len(OFFERS), 7, _defender_v1, _defender_command, _pick),
    "attacker": Vectors(97, 2, _attacker_v1, attacker_command),
}


class Training(msgspec.Struct, frozen=True):
    env: str
    side: Literal["attacker", "defender"]
    ticks_per_step: int = TICKS_PER_STEP
    options: dict[str, Any] = {}  # `duel`'s

    @classmethod
    def of_chase(cls, terms: Terms, side: Side, ticks_per_step: int) -> "Training":
        """A chase's training keeps only the options that its observation depends on."""
        options = {name: getattr(terms, name) for name in ("task", "pack", "debris", "space")}
        return cls(CHASE, side, ticks_per_step, {**options, "seconds": terms.limit_play_s})

    @classmethod
    def read(cls, mark: object) -> "Training":
        try:
            return msgspec.json.decode(str(mark), type=cls)
        except msgspec.DecodeError as error:
            raise BadInput(f"its note of what it was trained in is damaged: {error}") from None

    def mark(self, space: object) -> None:
        """Write this training on the observation space, which Stable-Baselines3 saves too."""
        setattr(space, MARK, msgspec.json.encode(self).decode())

    def changed(
        self, env: object, ticks_per_step: object, options: Mapping[str, Any]
    ) -> "Training":
        """A checked copy of this training, with each change that is given."""
        name = choose("env", str(env or self.env).rpartition(":")[2], ENVS)
        ticks = self.ticks_per_step if ticks_per_step is None else ticks_per_step
        if options and name != CHASE:
            raise BadInput(
                f"a policy from {name} takes only env and ticks_per_step, not {min(options)}"
            )
        merged = {**self.options, **options} if name == CHASE else {}
        return Training(name, self.side, whole(1, 10**6, "ticks_per_step", ticks), merged)

    @property
    def terms(self) -> Terms:
        return terms_for(RIVAL, **self.options)

    @property
    def vectors(self) -> Vectors:
        return (V0_VECTORS if self.env == V0 else V1_VECTORS)[self.side]

    @property
    def shapes(self) -> tuple[Shape, Shape]:
        """The shapes of an observation and of an action."""
        if self.env != CHASE:
            return (self.vectors.observations,), (self.vectors.actions,)
        terms = self.terms
        each = (terms.pack,) if terms.craft(self.side) > 1 else ()
        return (*each, Layout.of(terms).size), (*each, terms.axes)
