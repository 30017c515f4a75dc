"""A user's pilot as the pilot of a batch. It runs in a process of its own: see `arena.hosting`."""

from typing import NoReturn

import numpy as np
from msgspec import msgpack

from orbital_defense.arena.testbed.chance import Seeds
from orbital_defense.arena.testbed.pilots import Pilot
from orbital_defense.arena.testbed.shared_memory import Shared, new_name
from orbital_defense.arena.testbed.sight import Sight
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.errors import BadInput
from orbital_defense.match.bots import wire
from orbital_defense.match.bots.naming import Bot
from orbital_defense.match.bots.pilot_process import PilotProcess


class OwnPilot(Pilot):
    """Raises `Forfeit`. `law` is what a defender is told that the attackers fly."""

    def __init__(self, bot: Bot, law: str, terms: Terms, seeds: Seeds) -> None:
        self._process = PilotProcess(bot, int(seeds[0]), reuse=True)
        self._loaded = self._process.load()
        self._ids, self._seeds = np.arange(len(seeds)), seeds.copy()
        with new_name() as name:
            self._shared = Shared(terms, bot.side, len(seeds), name)
            order = wire.Batch(msgpack.encode(terms), len(seeds), name, law)
            self._process.ask(order, "__init__", wire.START_PATIENCE)

    def steer(self, sight: Sight) -> Floats:
        count = len(self._ids)
        self._shared.put(self._ids, self._seeds, sight)
        if not (self._loaded.batched or np.all(sight.ages)):
            self._process.ask(wire.Begin(count), "__init__", wire.START_PATIENCE)
        doing = f"tick {sight.ages}" if isinstance(sight.ages, int) else "a tick"
        self._process.ask(wire.Steer(count), doing)
        return self._shared.thrust(count)

    def finish(self, sight: Sight, which: Ints, endings: Ints) -> None:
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
