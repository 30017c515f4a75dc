"""Scores and progress, in SQLite. Nothing here raises: trouble becomes a sentence to show once."""

import hashlib
import os
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import Annotated, NamedTuple, TypeVar
from urllib.parse import quote

import msgspec
from msgspec import Meta, Struct

from orbital_defense.game.events import Outcome
from orbital_defense.game.level import Level
from orbital_defense.store.folders import Troubles, data_folder, drafted, reason, set_aside
from orbital_defense.store.levels import editions

T = TypeVar("T")

SCORES_FORMAT = 1

_TABLE = """CREATE TABLE scores (
    level_key TEXT NOT NULL, difficulty TEXT NOT NULL, score INTEGER NOT NULL,
    ticks INTEGER NOT NULL, outcome TEXT NOT NULL, seed INTEGER NOT NULL, unix_s REAL NOT NULL,
    attacker TEXT, speed REAL NOT NULL, daily INTEGER NOT NULL
)"""
_INDEX = "CREATE INDEX ranking ON scores (level_key, difficulty, score DESC)"
_COLUMNS = "level_key, difficulty, score, ticks, outcome, seed, unix_s, attacker, speed, daily"
_CONTEST = "FROM scores WHERE level_key = ? AND difficulty = ?"
_LEFT = "seed = ? AND unix_s = ? AND outcome = 'stopped'"
_INSERT = f"INSERT INTO scores ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
# Menus read between frames, so they wait less for a second copy of the game than a write does.
_READ_WAIT_S, _WRITE_WAIT_S = 0.25, 5.0
_CORRUPT = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR")


class Score(Struct, frozen=True, array_like=True):
    level_key: str
    difficulty: str
    score: int
    ticks: int
    outcome: Outcome
    seed: int
    unix_s: Annotated[float, Meta(ge=0, le=3e10)]
    attacker: str | None = None  # if the player named one law for all
    speed: Annotated[float, Meta(gt=0, le=100)] = 1.0  # the slowest that the game ran
    daily: bool = False


class Standing(NamedTuple):
    rank: int  # from 1; a tie goes to the earlier run
    previous_best: int | None

    @property
    def new_best(self) -> bool:
        return self.rank == 1


def level_key(level_id: str, level: Level) -> str:
    """What scores are filed under, so that only runs of the very same level compete.

    A shipped level has its id under the first rules, and `ID@FORMAT` under later ones. Any other
    has its id and a fingerprint.
    """
    if editions(level_id).get(level.format) == level:
        return level_id if level.format == 1 else f"{level_id}@{level.format}"
    return fingerprinted(level_id, level)


def fingerprinted(level_id: str, level: Level, written: object = None) -> str:
    """A level that a program built can hold 7 where one that was read holds 7.0, and so has
    another fingerprint. `written` gives the tables that a replay kept of it, to tell which."""
    content = msgspec.json.encode(_spelt(_essence(level), written), order="sorted")
    return f"{level_id}@{hashlib.sha256(content).hexdigest()[:12]}"


def _essence(value: object) -> object:
    """Defaults are left out, so that a key added in a later version changes no fingerprint."""
    if isinstance(value, Struct):
        given = ((field, getattr(value, field.name)) for field in _fields(type(value)))
        return {field.name: _essence(item) for field, item in given if item != field.default}
    return [_essence(item) for item in value] if isinstance(value, tuple) else value


def _spelt(value: object, written: object) -> object:
    if isinstance(value, dict) and isinstance(written, dict):
        return {key: _spelt(item, written.get(key)) for key, item in value.items()}
    if isinstance(value, list) and isinstance(written, list) and len(value) == len(written):
        return list(map(_spelt, value, written))
    return written if written == value else value


_fields = cache(msgspec.structs.fields)


class _Newer(Exception):
    pass


class Scores:
    """The game's table of scores. Those that cannot be saved still count until the game closes."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_folder() / "scores.sqlite"
        self._unsaved: list[Score] = []
        self._troubles = Troubles()
        self.take_notice = self._troubles.take

    @property
    def all_saved(self) -> bool:
        return not self._unsaved

    def add(self, score: Score) -> Standing:
        """A resumed run's score takes the place of the one that the run had when it was left."""
        contest = score.level_key, score.difficulty
        query = f"SELECT score {_CONTEST} AND NOT ({_LEFT})"
        rivals = self._read(query, _run_of(score), lambda row: msgspec.convert(row[0], int))
        waiting = [
            x
            for x in self._unsaved
            if x.outcome is not Outcome.STOPPED or _run_of(x) != _run_of(score)
        ]
        rivals += [x.score for x in waiting if (x.level_key, x.difficulty) == contest]
        waiting.append(score)

        def enter(database: sqlite3.Connection) -> bool:
            for one in waiting:
                database.execute(f"DELETE {_CONTEST} AND {_LEFT}", _run_of(one))
                database.execute(_INSERT, msgspec.structs.astuple(one))
            return True

        self._unsaved = [] if self._use(enter, write=True) else waiting
        return Standing(1 + sum(x >= score.score for x in rivals), max(rivals, default=None))

    def top(
        self, level_key: str, difficulty: str, most: int = 10, seed: int | None = None
    ) -> list[Score]:
        """The best scores, in order. A seed keeps only the runs on it, as for one day's table."""
        found = self._read(
            f"SELECT {_COLUMNS} {_CONTEST} AND seed = coalesce(?, seed) "
            "ORDER BY score DESC, rowid LIMIT ?",
            (level_key, difficulty, seed, most),
            _score,
        )
        found += [
            x
            for x in self._unsaved
            if (x.level_key, x.difficulty) == (level_key, difficulty) and seed in (None, x.seed)
        ]
        return sorted(found, key=lambda x: -x.score)[:most]

    def progress(self) -> dict[str, dict[str, int]]:
        """For each level or lesson that has been won, the best winning score by difficulty."""
        wins = self._read(
            f"SELECT {_COLUMNS}, max(score) FROM scores WHERE outcome = 'won' "
            "GROUP BY level_key, difficulty",
            (),
            _score,
        )
        wins += [x for x in self._unsaved if x.outcome is Outcome.WON]
        won: dict[str, dict[str, int]] = {}
        for win in sorted(wins, key=lambda x: x.score):
            won.setdefault(win.level_key, {})[win.difficulty] = win.score
        return won

    def _read(
        self, query: str, values: tuple[object, ...], parse: Callable[[sqlite3.Row], T]
    ) -> list[T]:
        return self._use(lambda database: list(map(parse, database.execute(query, values)))) or []

    def _use(self, work: Callable[[sqlite3.Connection], T], write: bool = False) -> T | None:
        for _ in range(2):  # the second time, with a damaged file out of the way
            inode = self._inode()
            try:
                if inode is None and write:
                    self._create()
                    inode = self._inode()
                return self._transact(work, write) if write or inode is not None else None
            except _Newer as newer:
                why = f"it is in scores format {newer}, from a newer Orbital Defense"
            except OSError as error:
                why = reason(error)
            except (sqlite3.DatabaseError, UnicodeDecodeError, msgspec.ValidationError) as error:
                why = str(error)
                code = getattr(error, "sqlite_errorname", "SQLITE_CORRUPT")  # or a row is bad
                moved = self._inode() != inode  # a second copy of the game has set it aside
                if moved or (code.startswith(_CORRUPT) and self._set_aside()):
                    continue
            self._troubles.say(
                f"{self.path} cannot be used: {why}. New scores last until the game closes."
            )
            break
        return None

    def _create(self) -> None:
        """The file appears whole, so one with no table in it has always been damaged."""
        with (
            drafted(self.path.resolve(), replace=False) as draft,
            closing(_connect(draft, "nolock=1")) as database,  # the draft's own claim would bar it
        ):
            settings = "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF"
            database.executescript(
                f"{settings}; {_TABLE}; {_INDEX}; PRAGMA user_version = {SCORES_FORMAT}"
            )

    def _transact(self, work: Callable[[sqlite3.Connection], T], write: bool) -> T:
        wait_s = _WRITE_WAIT_S if write else _READ_WAIT_S
        with closing(_connect(self.path, "mode=rw", wait_s)) as database:
            database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > SCORES_FORMAT:
                raise _Newer(version)
            if version < 1:  # SQLite takes a file of 0 or 1 bytes for a new one
                raise sqlite3.DatabaseError("it holds no scores")
            result = work(database)
            database.execute("COMMIT")
            return result

    def _inode(self) -> int | None:
        with suppress(OSError):
            return self.path.stat().st_ino
        return None

    def _set_aside(self) -> bool:
        try:
            aside = set_aside(self.path, "damaged")
        except OSError:
            return False
        self._troubles.say(
            f"The scores file was damaged, so a new one is started. The old one is {aside}."
        )
        return True


def _connect(path: Path, option: str, wait_s: float = 0) -> sqlite3.Connection:
    uri = f"file:{quote(os.fsencode(path), safe='')}?{option}"
    return sqlite3.connect(uri, uri=True, timeout=wait_s, isolation_level=None)


def _run_of(score: Score) -> tuple[str, str, int, float]:
    """The values for `_CONTEST` and `_LEFT`."""
    return score.level_key, score.difficulty, score.seed, score.unix_s


def _score(row: sqlite3.Row) -> Score:
    return msgspec.convert(row, Score, strict=False)
