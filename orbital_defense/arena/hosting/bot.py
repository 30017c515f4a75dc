"""A user's pilot, from its name to the adapters by which it is a `Pilot` or a `BatchPilot`.

The name leads to where its code is. Nothing here runs that code, which has a process of its own.
"""

import os
from collections.abc import Iterable
from contextlib import closing
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple, NoReturn

import numpy as np
from msgspec import msgpack

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.pilot_process import PilotProcess, check_classes, tell
from orbital_defense.arena.hosting.program import (
    PATIENCE,
    Forfeit,
    Program,
    literals,
    split_names,
    split_off,
)
from orbital_defense.arena.hosting.shared_memory import Shared, new_name
from orbital_defense.arena.make_views import craft_view, defender_view
from orbital_defense.arena.testbed.starts import Seeds
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.errors import BadInput, choose
from orbital_defense.game.command import Command, rounded
from orbital_defense.game.events import Happening
from orbital_defense.game.view import View
from orbital_defense.match.setup import MIXED, spelt_out
from orbital_defense.pilots.batch import BatchPilot, BatchSight, Side
from orbital_defense.pilots.pilot import Pilot, Visit
from orbital_defense.pilots.registry import DEFENDERS, HUNTERS
from orbital_defense.store.folders import expanded
from orbital_defense.store.schema import SHOWN
from orbital_defense.text import storable

_FATES = {
    Happening(name)
    for name in ("hit", "glance", "barrier", "ram", "kill", "lure", "run_dry", "ward_hit", "pop")
}

_POLICY_FILES = (".zip", ".onnx")


class Bot(Program, frozen=True):
    """A user's pilot as a guest of a match or a batch. Its pilots raise `Forfeit`."""

    def join(self, seed: int, reuse: bool) -> Visit:
        return _BotVisit(PilotProcess(self, seed, reuse))

    def fly_batch(self, law: str, terms: Terms, seeds: Seeds) -> BatchPilot:
        """`law` is what a defender is told that the attackers fly."""
        return _BotBatchPilot(self, law, terms, seeds)


class _BotVisit:
    def __init__(self, process: PilotProcess) -> None:
        self._process, self._aboard = process, set[int]()

    def pilot(self, craft: int) -> Pilot:
        return _BotPilot(self, craft)

    def ask(self, craft: int, order: wire.Order, doing: str) -> wire.Reply:
        """A craft gets its instance of the user's class when it is first asked something."""
        if craft not in self._aboard:
            self._process.load()
            self._process.ask(wire.Board(craft), "__init__", wire.START_PATIENCE)
            self._aboard.add(craft)
        return self._process.ask(order, doing)

    def watch(self, view: View) -> None:
        flying = {view.roster.bodies[row].id for row in view.roster.attackers}
        for craft in sorted(self._aboard - flying) if self._process.bot.side == "attacker" else ():
            fates = [x.what for x in view.events if x.body.id == craft and x.what in _FATES]
            self._process.ask(wire.Leave(craft, str(fates[-1]) if fates else "gone"), "__del__")
            self._aboard.remove(craft)

    def close(self, view: View, outcome: str) -> None:
        """The outcome is settled, so a failure to hear it is no forfeit."""
        with closing(self._process) as process:
            if process.awaits_outcome:
                try:
                    self.watch(view)
                    views = [craft_view(view, craft) for craft in self._aboard]
                    process.ask(wire.Finish(views, outcome), "finish")
                except Forfeit as failure:
                    tell(process.bot, f"it was cut short in {failure.reason}")


class _BotPilot(NamedTuple):
    visit: _BotVisit
    craft: int

    def command(self, view: View) -> Command:
        order = craft_view(view, self.craft)
        return rounded(self.visit.ask(self.craft, order, f"tick {view.tick}").command)

    def choose(self, view: View, offers: tuple[str, ...]) -> str:
        order = wire.Choose(defender_view(view), offers)
        return self.visit.ask(self.craft, order, f"choose at tick {view.tick}").pick


class _BotBatchPilot(BatchPilot):
    def __init__(self, bot: Bot, law: str, terms: Terms, seeds: Seeds) -> None:
        self._process = PilotProcess(bot, int(seeds[0]), reuse=True)
        self._loaded = self._process.load()
        self._ids, self._seeds = np.arange(len(seeds)), seeds.copy()
        with new_name() as name:
            self._shared = Shared(terms, bot.side, len(seeds), name)
            order = wire.OpenBatch(msgpack.encode(terms), len(seeds), name, law)
            self._process.ask(order, "__init__", wire.START_PATIENCE)

    def steer(self, sight: BatchSight) -> Floats:
        count = len(self._ids)
        self._shared.put(self._ids, self._seeds, sight)
        if not (self._loaded.batched or np.all(sight.ages)):
            self._process.ask(wire.Begin(count), "__init__", wire.START_PATIENCE)
        doing = f"tick {sight.ages}" if isinstance(sight.ages, int) else "a tick"
        self._process.ask(wire.Steer(count), doing)
        return self._shared.thrust(count)

    def finish(self, sight: BatchSight, which: Ints, endings: Ints) -> None:
        if self._loaded.finishes:
            self._shared.put(self._ids[which], self._seeds[which], sight.take(which))
            names = [Ending(ending).name.lower() for ending in endings[which].tolist()]
            self._process.ask(wire.Ended(names), "finish")

    def restart(self, which: Ints, seeds: Seeds) -> None:
        self._seeds[which] = seeds

    def keep(self, kept: Flags) -> None:
        self._ids, self._seeds = self._ids[kept], self._seeds[kept]

    def close(self) -> None:
        self._process.close()

    def __reduce__(self) -> NoReturn:
        raise BadInput(f"{self._process.bot.name} runs in a process, which cannot be copied")


def pilot_named(name: str, side: Side, built_in: Iterable[str]) -> str | Bot:
    """A built-in name, or the bot at `file.py:Class`, `module:Class`, an entry point or a policy
    file, any of which may have arguments."""
    name, valid = name.strip(), list(built_in)
    if name.casefold() in valid:
        return name.casefold()
    target, arguments = split_off(name)
    try:
        literals(arguments)
    except BadInput as error:
        raise BadInput(f"the {side} {name[:200]!r}: {error}") from None
    if ":" in target or target.casefold().endswith((".py", *_POLICY_FILES)):
        return _located(name, target, side, arguments)

    from importlib.metadata import entry_points

    installed = {point.name: point for point in entry_points(group=f"orbital_defense.{side}s")}
    try:
        chosen = choose(side, target, [*valid, *sorted(installed)], SHOWN)
    except BadInput as error:
        raise BadInput(f"{error}, or your own as FILE.py:CLASS") from None
    if chosen in valid:
        if arguments:
            raise BadInput(f"the {side} {target} is built in, and takes no arguments")
        return chosen
    point = installed[chosen]
    return _located(point.name + arguments, f"{point.module}:{point.attr or ''}", side, arguments)


def attacking_pilot(name: str, *stand_ins: str) -> str | Bot:
    return _fit(pilot_named(name, "attacker", [*HUNTERS, MIXED, *stand_ins]))


def defending_pilot(name: str) -> str | Bot:
    return _fit(pilot_named(name, "defender", DEFENDERS))


def _fit(pilot: str | Bot) -> str | Bot:
    """A policy file and any arguments are checked now, so that no match starts with bad ones."""
    if isinstance(pilot, Bot) and (pilot.is_policy or pilot.arguments):
        check_classes([pilot])
    return pilot


def pilots_named(names: str, side: Side) -> list[str | Bot]:
    """The pilots in a list with commas, each once."""
    one, every = (attacking_pilot, HUNTERS) if side == "attacker" else (defending_pilot, DEFENDERS)
    return list(dict.fromkeys(one(x) for x in spelt_out(split_names(names), side, all=every)))


def _located(name: str, target: str, side: Side, arguments: str) -> Bot:
    name = storable(name)
    source, _, attribute = target.rpartition(":")  # a Windows path has a colon of its own
    if policy := target.casefold().endswith(_POLICY_FILES):
        source, attribute = target, ""
    elif not (source and _dotted(attribute)):
        raise BadInput(f"the {side} {name!r} should be FILE.py:CLASS or MODULE:CLASS")
    if policy or source.casefold().endswith(".py"):
        if not os.path.isfile(path := expanded(source)):  # noqa: PTH113 - it never raises
            raise BadInput(f"the {side} {name!r}: there is no file {source}")
        file = path.absolute()
        return Bot(
            name, side, str(file), attribute, str(file.parent), _patience_wall_s(), arguments
        )
    top, here = source.partition(".")[0], str(Path.cwd())
    if not (_dotted(source) and (PathFinder.find_spec(top, [here]) or _installed(top))):
        raise BadInput(f"the {side} {name!r}: there is no module {source}")
    return Bot(name, side, source, attribute, here, _patience_wall_s(), arguments)


def _installed(module: str) -> bool:
    return module != "__main__" and find_spec(module) is not None


def _dotted(name: str) -> bool:
    return all(part.isidentifier() for part in name.split("."))


def _patience_wall_s() -> float:
    given = os.environ.get(PATIENCE) or "2"
    try:
        if 0 < float(given) <= 1e6:
            return float(given)
    except ValueError:
        pass
    raise BadInput(f"{PATIENCE} must be a number of seconds above 0, not {given!r}")
