"""The game's end of a bot: every wait on it has a limit, and any failure is a forfeit."""

import sys
from collections.abc import Iterable
from contextlib import closing
from functools import cache, lru_cache

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.line import line_to, spare
from orbital_defense.arena.hosting.program import Forfeit, Program, code_file
from orbital_defense.errors import BadInput
from orbital_defense.text import plain


class PilotProcess:
    """A bot for one match, or for one batch of duels.

    A match has a new process, so that nothing a bot remembers can reach the next one. With `reuse`
    it may have one that has served before, as may a policy file, which remembers nothing.
    """

    def __init__(self, bot: Program, seed: int, reuse: bool = False) -> None:
        """Start loading the bot, and do not wait for it."""
        self.bot, self._reuse = bot, reuse or bot.is_policy
        self._loaded: wire.Reply | None = None
        self._forfeit: Forfeit | None = None
        self._open, self._waiting = True, True
        self._line = line_to(bot, self._reuse)
        self._line.send(wire.Load.of(bot, seed))

    def load(self) -> wire.Reply:
        """Wait until the bot's class is loaded. Raises `Forfeit`, as does `ask`."""
        if self._loaded is None:
            self._loaded = self.ask(None, "import", wire.START_PATIENCE)
        return self._loaded

    def ask(self, order: wire.Order | None, doing: str, patience: float = 1) -> wire.Reply:
        if self._forfeit is None:
            self._waiting = True
            reply = self._line.ask(order, patience * self.bot.patience_wall_s)
            self._waiting = False
            if not reply.fault:
                return reply
            refusal = reply.fault if reply.refused else ""
            self._forfeit = Forfeit(self.bot, f"{doing}: {reply.fault}", refusal)
            _show_once(reply.trace)
            self.close()
        raise self._forfeit.with_traceback(None)

    @property
    def awaits_outcome(self) -> bool:
        """Whether the bot has a `finish`, and is in a state to hear it."""
        return self._open and not self._waiting and self.load().finishes

    def close(self) -> None:
        if self._open:
            self._open = False
            if self._reuse and not (self._forfeit or self._waiting):
                spare(self.bot, self._line)
            else:
                self._line.close()


@cache
def _show_once(trace: str) -> None:
    """A tournament would otherwise print the same traceback for every match."""
    if trace and sys.stderr:
        print("\n".join(map(plain, trace.splitlines())), file=sys.stderr)


def check_classes(pilots: Iterable[str | Program]) -> None:
    """A misspelt class or argument, or an unfit policy, is bad input. Any other failure is left
    for the bot to forfeit by."""
    for pilot in pilots:
        if isinstance(pilot, Program):
            _examine(pilot, reuse=False)


def flies_batches(bot: Program) -> bool:
    """Whether the bot steers many craft at once. It is checked as by `check_classes`."""
    file = code_file(bot)
    return _flies_batches(bot, file.stat().st_mtime_ns if file and file.exists() else 0)


@lru_cache(maxsize=1024)
def _flies_batches(bot: Program, _edited: int) -> bool:
    return _examine(bot, reuse=True)


def _examine(bot: Program, reuse: bool) -> bool:
    with closing(PilotProcess(bot, 0, reuse)) as process:
        try:
            return process.load().batched
        except Forfeit as forfeit:
            if forfeit.refusal:
                raise BadInput(f"{bot.name}: {forfeit.refusal}") from None
            return False
