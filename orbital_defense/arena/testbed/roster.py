"""The pilots that can fly a batch, by name."""

from functools import partial
from typing import Protocol

from orbital_defense.arena.testbed.chance import Seeds
from orbital_defense.arena.testbed.pilots import Hunters, Maker, Runners
from orbital_defense.arena.testbed.specialists import Block, Flee, Follow, Raid, Sidestep, Slip
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.errors import BadInput, choose
from orbital_defense.game.tuning import RIVAL
from orbital_defense.pilots.batch import BatchPilot, Side
from orbital_defense.pilots.registry import HUNTERS, RUNNERS
from orbital_defense.store.schema import SHOWN

# Each specialist flies only its own task.
SPECIALISTS: dict[Side, dict[str, tuple[str, Maker]]] = {
    "attacker": {
        "dock": ("rendezvous", Follow),
        "raid": ("guard", Raid),
        "shadow": ("shade", Follow),
    },
    "defender": {
        "flee": ("capture", partial(Runners, Flee)),
        "sidestep": ("capture", Sidestep),
        "block": ("guard", Block),
        "slip": ("shade", Slip),
    },
}


class BatchGuest(Protocol):
    """A pilot that is not the game's own."""

    def fly_batch(self, law: str, terms: Terms, seeds: Seeds) -> BatchPilot: ...


def makers(side: Side, task: str) -> dict[str, Maker]:
    laws: dict[str, Maker] = (
        {name: partial(Hunters, law) for name, law in HUNTERS.items()}
        if side == "attacker"
        else {name: partial(Runners, law) for name, law in RUNNERS.items()}
    )
    return laws | {name: maker for name, (its, maker) in SPECIALISTS[side].items() if its == task}


def maker_named(
    name: str | BatchGuest, side: Side, task: str, attacker: str | BatchGuest = RIVAL
) -> Maker:
    """`attacker` is for a user's defender, which is told the law that it faces."""
    if not isinstance(name, str):
        law = attacker if isinstance(attacker, str) and attacker in HUNTERS else RIVAL
        return partial(name.fly_batch, law)
    able = makers(side, task)
    if name not in able and name in SPECIALISTS[side]:
        raise BadInput(f"the {side} {name} flies only --task {SPECIALISTS[side][name][0]}")
    return able[choose(side, name, able, SHOWN)]
