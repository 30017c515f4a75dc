"""The pilots that can fly a batch, by name."""

from functools import partial

from orbital_defense.arena.testbed.own_pilots import OwnPilot
from orbital_defense.arena.testbed.pilots import Hunters, Maker, Runners
from orbital_defense.arena.testbed.specialists import Block, Flee, Follow, Raid, Sidestep, Slip
from orbital_defense.errors import BadInput, choose
from orbital_defense.game.tuning import RIVAL
from orbital_defense.match.bots.naming import Bot, Side
from orbital_defense.pilots.registry import HUNTERS, RUNNERS

# Each flies only its own task.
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


def makers(side: Side, task: str) -> dict[str, Maker]:
    laws: dict[str, Maker] = (
        {name: partial(Hunters, law) for name, law in HUNTERS.items()}
        if side == "attacker"
        else {name: partial(Runners, law) for name, law in RUNNERS.items()}
    )
    return laws | {name: maker for name, (its, maker) in SPECIALISTS[side].items() if its == task}


def maker_named(name: str | Bot, side: Side, task: str, attacker: str | Bot = RIVAL) -> Maker:
    """`attacker` is for a user's defender, which is told the law that it faces."""
    if isinstance(name, Bot):
        law = attacker if isinstance(attacker, str) and attacker in HUNTERS else RIVAL
        return partial(OwnPilot, name, law)
    able = makers(side, task)
    if name not in able and name in SPECIALISTS[side]:
        raise BadInput(f"the {side} {name} flies only --task {SPECIALISTS[side][name][0]}")
    return able[choose(side, name, able)]
