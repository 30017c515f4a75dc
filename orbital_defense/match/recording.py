"""Recording a match as a replay, to a file of the caller's choice."""

import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Self

from orbital_defense import __version__
from orbital_defense.errors import BadInput
from orbital_defense.game import tuning
from orbital_defense.game.bounds import MOST_TICKS
from orbital_defense.game.level import Level
from orbital_defense.game.tally import Summary
from orbital_defense.match.match import Match
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.pilots.hunter import Mind
from orbital_defense.store.replay.frames import Damage
from orbital_defense.store.replay.header import LONGEST_TEXT, Header, Prologue
from orbital_defense.store.replay.packing import LateFrame, Packer
from orbital_defense.store.replay.records import STRETCH_TICKS
from orbital_defense.store.replay.writer import ReplayFile, closing, opening
from orbital_defense.store.scores import level_key
from orbital_defense.text import plain

# Between samples of the attackers' minds. Asking for them costs more than a tick does.
_ASKED_MIND_TICKS, _GIVEN_MIND_TICKS = 34, 10


def as_written(match: Match) -> Level:
    """The level that a replay carries: the author's, if a mode has made its fight from that."""
    return match.world.setup.scenario or match.world.setup.level


def header_for(
    match: Match, pilot: str, prologue: Prologue | None = None, opponent: str = ""
) -> Header:
    setup = match.world.setup
    level_id = plain(setup.level_id)[: LONGEST_TEXT - 20]
    return Header(
        game_version=__version__,
        rules_version=tuning.RULES_VERSION,
        level_id=level_id,
        level_key=level_key(level_id, as_written(match)),
        level_name=plain(setup.level.name),
        mode=setup.level.mode,
        difficulty=setup.difficulty,
        attacker=setup.attacker,
        seed=setup.seed,
        conditions=match.world.conditions,
        pilot=plain(pilot)[-LONGEST_TEXT:],
        started_unix_s=time.time(),
        prologue=prologue,
        opponent=plain(opponent)[-LONGEST_TEXT:],
        craft=tuple(defender.craft for defender in match.view.defenders),
    )


class Tape:
    """A tape cuts a match into stretches, and hands each one's frame to `write`."""

    def __init__(
        self,
        match: Match,
        header: Header,
        write: Callable[[LateFrame], object],
        fail: Callable[[str], object],
    ) -> None:
        if match.view.tick != match.first_tick:
            raise ValueError("a recording starts with its match")
        self._match, self._header, self._write, self._fail = match, header, write, fail
        self._packer = Packer(match.view, header)
        self._mode = mode_of(match.world.setup.level.mode, header.prologue)

    def add(self, match: Match, minds: Mapping[int, Mind] | None = None) -> None:
        """Call after each step. A caller that has `match.minds()` anyway should pass it."""
        view, packer = match.world.view, self._packer
        packer.add(view, match.commands, match.world.engines.overruled)
        row = view.tick % STRETCH_TICKS
        if row % (_ASKED_MIND_TICKS if minds is None else _GIVEN_MIND_TICKS):
            return
        if view.roster.solo:
            packer.minds[view.tick] = match.minds() if minds is None else minds
        if not row:
            self._cut()

    def end(self, speed: float) -> Summary:
        summary = self._match.world.summary()
        if self._mode.has_fight and (self._packer.ticks or not summary.ticks):
            self._cut()
        summary = self._mode.settle(summary)
        self._write(partial(closing, summary, speed))
        return summary

    def flush(self) -> None:
        """Write out every tick so far."""
        if self._packer.ticks:
            self._cut()

    def _cut(self) -> None:
        full, view = self._packer, self._packer.last
        self._packer = Packer(view, self._header)
        if view.tick in full.minds:
            self._packer.minds[view.tick] = full.minds[view.tick]
        try:
            if view.tick > MOST_TICKS:
                raise Damage("a replay holds at most a day of play")
            self._write(full.frame(self._match.world.tally.summary(view.outcome, view.tick)))
        except Damage as too_much:
            self._fail(str(too_much))


class Recorder:
    """A recorder writes a match that has not yet stepped. `pilot` names who flies the defender.

        with Recorder(match, path, "hold") as recorder:
            match.play(pilot, after_tick=recorder.add)

    It raises `BadInput` if the file cannot be opened. Later trouble is left in `trouble`.
    """

    def __init__(
        self,
        match: Match,
        path: Path,
        pilot: str,
        prologue: Prologue | None = None,
        opponent: str = "",
    ) -> None:
        self._file = ReplayFile(path)
        header = header_for(match, pilot, prologue, opponent)
        self._tape = Tape(match, header, lambda frame: self._file.append(frame()), self._file.fail)
        self.add = self._tape.add
        self._file.open()
        self._file.append(opening(header, as_written(match)))
        if self.trouble:
            raise BadInput(self.trouble)

    @property
    def trouble(self) -> str | None:
        return self._file.trouble

    def close(self) -> None:
        self._tape.end(1.0)
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None or issubclass(kind, Exception):
            self.close()
        else:  # Ctrl-C can come part of the way through a tick, so what is written must do
            self._file.close()
