"""One of the player's runs: recorded into the library, and entered in the scores."""

from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import msgspec

from orbital_defense.game.level import Level
from orbital_defense.game.tally import Summary
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Tape, as_written, header_for
from orbital_defense.store.replay.header import PLAYER, Prologue
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.writer import ReplayFile, opening
from orbital_defense.store.scores import Score, Scores, Standing

# One thread does the disk work of every run, in order. Python waits for it before it exits.
_DISK = ThreadPoolExecutor(max_workers=1, thread_name_prefix="disk")


class Result(NamedTuple):
    summary: Summary
    replay: Path | None  # None if nothing could be saved
    standing: Standing | None  # None if the run sets no record


class Run:
    """It never raises on disk trouble, and never waits for the disk.

    Make it before the match's first step, call `add` after each step, and `finish` however the
    run ends. `speed` is the game's, as a share of full speed.
    """

    def __init__(
        self,
        match: Match,
        scores: Scores,
        *,
        pilot: str = PLAYER,
        speed: float = 1.0,
        daily: bool = False,
        taken_over_at: int | None = None,
        prologue: Prologue | None = None,
    ) -> None:
        self.header = msgspec.structs.replace(
            header_for(match, pilot, prologue),
            speed=speed,
            daily=daily,
            taken_over_at=taken_over_at,
        )
        self._scores, self._library = scores, Library()
        self._speed = speed
        self._file = file = ReplayFile(self._library.new_path(self.header))
        self._tape = Tape(
            match,
            prologue,
            lambda content: _DISK.submit(file.append, content),
            lambda why: _DISK.submit(file.fail, why),
        )
        self.add = self._tape.add
        self._filing: Future[Result] | None = None
        self._noticed = False
        _DISK.submit(self._open, as_written(match))

    def set_speed(self, speed: float) -> None:
        """The game's speed has changed. The slowest is what marks the score."""
        self._speed = min(self._speed, speed)

    def finish(self) -> "Future[Result]":
        """File the replay, record the score and prune. Calling it again gives the same future."""
        if self._filing is None:
            self._filing = _DISK.submit(self._file_away, self._tape.end(self._speed))
        return self._filing

    def discard(self) -> None:
        """In place of `finish`, for a run that never really began."""
        _DISK.submit(self._file.discard)

    def take_notice(self) -> str | None:
        """A sentence about trouble with the replay or the scores. Each is given once."""
        if self._file.trouble and not self._noticed:
            self._noticed = True
            return self._file.trouble
        return self._scores.take_notice()

    def _open(self, level: Level) -> None:
        header = msgspec.structs.replace(self.header, library=self._library.own_mark())
        self._file.open()
        self._file.append(opening(header, level))

    def _file_away(self, summary: Summary) -> Result:
        self._file.close()
        self._library.prune()  # first, since on a full disk it makes room for the score
        header, standing = self.header, None
        if header.counts(summary):
            score = Score(
                level_key=header.level_key,
                difficulty=header.difficulty,
                score=summary.score,
                ticks=summary.ticks,
                outcome=summary.outcome,
                seed=header.seed,
                unix_s=header.started_unix_s,
                attacker=header.attacker,
                speed=self._speed,
                daily=header.daily,
            )
            standing = self._scores.add(score)
        return Result(summary, self._file.path if self._file.playable else None, standing)
