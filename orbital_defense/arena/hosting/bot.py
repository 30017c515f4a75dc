"""The adapters by which a user's pilot, in its process, is a `Pilot` or a `BatchPilot`."""

from contextlib import closing
from typing import NamedTuple, NoReturn

import numpy as np
from msgspec import msgpack

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.pilot_process import PilotProcess, tell
from orbital_defense.arena.hosting.program import Forfeit, Program
from orbital_defense.arena.hosting.shared_memory import Shared, new_name
from orbital_defense.arena.make_views import craft_view, defender_view
from orbital_defense.arena.testbed.starts import Seeds
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.errors import BadInput
from orbital_defense.game.command import Command, rounded
from orbital_defense.game.events import Happening
from orbital_defense.game.view import View
from orbital_defense.pilots.batch import BatchPilot, BatchSight
from orbital_defense.pilots.pilot import Pilot, Visit

_FATES = {
    Happening(name)
    for name in ("hit", "glance", "barrier", "ram", "kill", "lure", "run_dry", "ward_hit", "pop")
}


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
