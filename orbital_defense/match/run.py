"""One of the player's runs: recorded into the library, and entered in the scores."""

from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import msgspec

from orbital_defense.game.events import Outcome
from orbital_defense.game.rulebook import has_offers
from orbital_defense.game.tally import Summary
from orbital_defense.game.tuning import RIVAL
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Tape, as_written, header_for
from orbital_defense.pilots.hunter import Mind
from orbital_defense.store.folders import clear_drafts, config_folder, data_folder
from orbital_defense.store.replay.header import PLAYER, Prologue
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.packing import LateFrame
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.replay.writer import ReplayFile, closing, opening
from orbital_defense.store.saved_run import SavedRun
from orbital_defense.store.scores import Score, Scores, Standing

# One thread does the disk work of every run, in order. Python waits for it before it exits.
_DISK = ThreadPoolExecutor(max_workers=1, thread_name_prefix="disk")


def wait_for_disk() -> None:
    """Wait until every run's work so far is done."""
    _DISK.submit(int).result()


def clear_litter() -> None:
    """Start deleting what killed games have left in the player's folders."""
    for folder in {config_folder(), data_folder(), *data_folder().glob("*/")}:
        _DISK.submit(clear_drafts, folder)
    _DISK.submit(Library().clear_empty)


class Result(NamedTuple):
    summary: Summary
    replay: Path | None  # None if nothing could be saved
    standing: Standing | None  # None if the run sets no record


class Run:
    """A run never raises on disk trouble, and never waits for the disk.

    Make it before the match's first step, call `add` after each step, and `finish` however the
    run ends. `speed` is the game's, as a share of full speed. A level with offers is saved at each.
    `resumed` is the saved run that the match goes on from, whose ticks open the new replay.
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
        opponent: str = "",
        resumed: Replay | None = None,
    ) -> None:
        self.header = msgspec.structs.replace(
            header_for(match, pilot, prologue, opponent),
            speed=speed,
            daily=daily,
            taken_over_at=taken_over_at,
        )
        if resumed:
            self.header, speed = resumed.header, min(speed, resumed.header.speed)
        self._scores, self._library = scores, Library()
        self._speed = speed
        # Trouble names the folder, so that it is the same notice for every run.
        self._file = file = ReplayFile(self._library.new_path(self.header), self._library.folder)
        self._tape = Tape(match, self.header, self._write, lambda why: _DISK.submit(file.fail, why))
        self._level = resumed.level_tables() if resumed else as_written(match)
        # Only the player's own run is saved, and only one that comes to offers needs its frames.
        own = pilot == PLAYER and taken_over_at is None and self.header.attacker != RIVAL
        self._slot = (
            SavedRun(self.header.level_key, self.header.daily)
            if own and has_offers(as_written(match))
            else None
        )
        self._stretches: list[bytes] = []  # only the disk's thread touches these
        self._filing: Future[Result] | None = None
        self._noticed = False
        _DISK.submit(self._open)
        if self._slot:
            _DISK.submit(self._slot.begin, resumed)
        for stretch in resumed.stretches() if resumed else ():
            self._write(partial(bytes, stretch))

    @property
    def saves(self) -> bool:
        """Whether the run is saved at each offer."""
        return self._slot is not None

    def add(self, match: Match, minds: Mapping[int, Mind] | None = None) -> None:
        self._tape.add(match, minds)
        if match.view.offers and self._slot:
            self._tape.flush()
            summary = match.world.summary()
            _DISK.submit(self._save, self._slot, closing(summary, self._speed), summary)

    def set_speed(self, speed: float) -> None:
        """Note the game's new speed. The score is marked with the slowest."""
        self._speed = min(self._speed, speed)

    def finish(self) -> "Future[Result]":
        """File the replay, record the score and prune. Calling it again gives the same future."""
        if self._filing is None:
            self._filing = _DISK.submit(self._file_away, self._tape.end(self._speed))
        return self._filing

    def discard(self) -> None:
        """Delete the replay of a run that never really began. This takes the place of `finish`."""
        _DISK.submit(self._file.discard)

    def take_notice(self) -> str | None:
        """A sentence about trouble with the replay or the scores. Each is given once."""
        if self._file.trouble and not self._noticed:
            self._noticed = True
            return self._file.trouble
        return (self._slot and self._slot.take_notice()) or self._scores.take_notice()

    def _write(self, frame: LateFrame) -> None:
        _DISK.submit(self._append, frame)

    def _append(self, frame: LateFrame) -> None:
        content = frame()
        if self._slot:
            self._stretches.append(content)
        self._file.append(content)

    def _save(self, slot: SavedRun, end: bytes, summary: Summary) -> None:
        frames = opening(self.header, self._level), *self._stretches, end
        slot.write(b"".join(frames), self.header, summary)

    def _open(self) -> None:
        header = msgspec.structs.replace(self.header, library=self._library.own_mark())
        self._file.open()
        self._file.append(opening(header, self._level))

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
        # Last, so that the run is never without both its save and its score.
        if self._slot and summary.outcome is not Outcome.STOPPED and self._scores.all_saved:
            self._slot.delete_own()
        return Result(summary, self._file.path if self._file.playable else None, standing)
