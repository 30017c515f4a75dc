"""What a policy was trained in, which says what it sees, what its actions mean and how often."""

from collections.abc import Mapping
from typing import Any, Literal

import msgspec

from orbital_defense.arena.policies.vectors import V0_VECTORS, V1_VECTORS, Vectors
from orbital_defense.arena.testbed.observations import Layout
from orbital_defense.arena.testbed.options import terms_for, whole
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.errors import BadInput, choose
from orbital_defense.game.tuning import RIVAL
from orbital_defense.pilots.batch import Side

V0, V1, CHASE = ENVS = "OrbitalDefense-v0", "OrbitalDefense-v1", "OrbitalChase-v0"
TICKS_PER_STEP = 4
MARK = "trained_in"  # the attribute of an observation space, and the key of an ONNX file's metadata

Shape = tuple[int, ...]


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
