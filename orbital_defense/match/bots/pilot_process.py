"""The game's end of a bot: every wait on it has a limit, and any failure is a forfeit."""

import sys
from collections.abc import Iterable, Mapping
from contextlib import closing
from functools import cache, lru_cache

from orbital_defense.errors import BadInput
from orbital_defense.game.command import Command, rounded
from orbital_defense.match.bots import wire
from orbital_defense.match.bots.line import line_to, spare, tell
from orbital_defense.match.bots.naming import Bot, Forfeit, code_file
from orbital_defense.match.bots.views import AttackerView, DefenderView
from orbital_defense.text import plain


class PilotProcess:
    """A bot for one match, or for one batch of duels.

    A match has a new process, so that nothing a bot remembers can reach the next one. With `reuse`
    it may have one that has served before, as may a policy file, which remembers nothing.
    """

    def __init__(self, bot: Bot, seed: int, reuse: bool = False) -> None:
        """Starts loading the bot, and does not wait for it."""
        self.bot, self._reuse = bot, reuse or bot.is_policy
        self.aboard: set[int] = set()
        self._loaded: wire.Reply | None = None
        self._forfeit: Forfeit | None = None
        self._open, self._waiting = True, True
        self._line = line_to(bot, self._reuse)
        self._line.send(wire.Load.of(bot, seed))

    def load(self) -> wire.Reply:
        """Wait until the bot's class is loaded. Raises `Forfeit`, as do the next four."""
        if self._loaded is None:
            self._loaded = self.ask(None, "import", wire.START_PATIENCE)
        return self._loaded

    def command(self, view: DefenderView | AttackerView) -> Command:
        """The rounded command of the craft whose view this is."""
        self._board(view.me.id)
        return rounded(self.ask(view, f"tick {view.tick}").command)

    def choose(self, view: DefenderView, offers: tuple[str, ...]) -> str:
        self._board(view.me.id)
        return self.ask(wire.Choose(view, offers), f"choose at tick {view.tick}").pick

    def leave(self, fates: Mapping[int, str]) -> None:
        """These craft have gone."""
        for craft, fate in sorted(fates.items()):
            self.ask(wire.Leave(craft, fate), "__del__")
            self.aboard.remove(craft)

    def ask(self, order: wire.Order | None, doing: str, patience: float = 1) -> wire.Reply:
        if self._forfeit is None:
            self._waiting = True
            reply = self._line.ask(order, patience * self.bot.patience_wall_s)
            self._waiting = False
            if not reply.fault:
                return reply
            self._forfeit = Forfeit(self.bot, f"{doing}: {reply.fault}", reply.refused)
            _show_once(reply.trace)
            self.close()
        raise self._forfeit.with_traceback(None)

    def finish(
        self, views: list[DefenderView | AttackerView], fates: Mapping[int, str], outcome: str
    ) -> None:
        """Tell it how the match ended. That is settled, so a failure now is no forfeit."""
        if self._open and not self._waiting and self.load().finishes:
            try:
                self.leave(fates)
                self.ask(wire.Finish(views, outcome), "finish")
            except Forfeit as failure:
                tell(self.bot, f"it was cut short in {failure.reason}")

    def close(self) -> None:
        if self._open:
            self._open = False
            if self._reuse and not (self._forfeit or self._waiting):
                spare(self.bot, self._line)
            else:
                self._line.close()

    def _board(self, craft: int) -> None:
        self.load()
        if craft not in self.aboard:
            self.ask(wire.Board(craft), "__init__", wire.START_PATIENCE)
            self.aboard.add(craft)


@cache
def _show_once(trace: str) -> None:
    """A tournament would otherwise print the same one for every match."""
    if trace and sys.stderr:
        print("\n".join(map(plain, trace.splitlines())), file=sys.stderr)


def check_classes(pilots: Iterable[str | Bot]) -> None:
    """A misspelt class or argument, or an unfit policy, is bad input. Any other failure is left
    for the bot to forfeit by."""
    for pilot in pilots:
        if isinstance(pilot, Bot):
            _examine(pilot, reuse=False)


def flies_batches(bot: Bot) -> bool:
    """Whether it steers many craft at once. It is checked as by `check_classes`."""
    file = code_file(bot)
    return _flies_batches(bot, file.stat().st_mtime_ns if file and file.exists() else 0)


@lru_cache(maxsize=1024)
def _flies_batches(bot: Bot, _edited: int) -> bool:
    return _examine(bot, reuse=True)


def _examine(bot: Bot, reuse: bool) -> bool:
    with closing(PilotProcess(bot, 0, reuse)) as process:
        try:
            return process.load().batched
        except Forfeit as forfeit:
            if forfeit.refused:
                raise BadInput(f"{bot.name}: {forfeit.reason.removeprefix('import: ')}") from None
            return False
