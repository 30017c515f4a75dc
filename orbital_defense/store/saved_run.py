"""The run that the player left between waves.

It is a whole replay that ends on a tick with offers, so it has a replay's versions and checksums.
Nothing here raises: trouble becomes a sentence to show once.
"""

from contextlib import suppress
from typing import TypeAlias

from orbital_defense.errors import BadInput
from orbital_defense.game.tally import Summary
from orbital_defense.store.folders import Troubles, data_folder, drafted, reason, set_aside
from orbital_defense.store.replay.frames import SUFFIX, NewerReplay
from orbital_defense.store.replay.header import Header
from orbital_defense.store.replay.library import ends_of
from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import slug

_Stamp: TypeAlias = tuple[float, int, str]  # tells one save from any other, of its run or another


class SavedRun:
    """A level has one slot for its daily run, and one for any other.

    A second copy of the game may use the slot meanwhile. So a run deletes only its own save, and
    writes over only that or the save that the player chose to replace.
    """

    def __init__(self, level_key: str, daily: bool = False) -> None:
        # By the level's id alone, so that a run is still found when its level has a new edition.
        name = slug(level_key.partition("@")[0]).encode("ascii", "ignore").decode()[:60]
        self.path = data_folder() / "saved" / f"{'daily' if daily else 'run'}-{name}{SUFFIX}"
        self._own: _Stamp | None = None
        self._replaceable: _Stamp | None = None
        self._troubles = Troubles()
        self.take_notice = self._troubles.take

    def read(self) -> Replay | None:
        """A damaged save is set aside. One from a newer game is left as it is."""
        try:
            if not self.path.exists():
                return None
            replay = Replay(self.path)
            view = replay.view_at(replay.ticks)
        except NewerReplay as error:
            self._troubles.say(f"The saved run cannot be opened: {error}.")
            return None
        except (BadInput, OSError) as error:
            cause = error.__cause__ or error
            if isinstance(cause, OSError):  # it may well be sound
                self._troubles.say(f"The saved run {self.path} cannot be read: {reason(cause)}.")
            else:
                self.set_aside("is damaged")
            return None
        if replay.damage or not view.offers or view.outcome:
            self.set_aside("is damaged")
            return None
        return replay

    def begin(self, resumed: Replay | None) -> None:
        """Note the save that a run goes on from, or else the one that a new run is to replace."""
        if resumed:
            self._own = _stamp(resumed.header, resumed.summary)
        else:
            self._replaceable = self._held()

    def write(self, content: bytes, header: Header, summary: Summary) -> None:
        try:
            with drafted(self.path) as draft:
                draft.write_bytes(content)
                known = {self._own, self._replaceable} - {None}
                if self.path.exists() and self._held() not in known:
                    self.set_aside("that was there is not this run's")
            self._own = _stamp(header, summary)
        except OSError as error:
            self._troubles.say(f"The run could not be saved to {self.path}: {reason(error)}.")

    def delete_own(self) -> None:
        if self._own and self._own == self._held():
            with suppress(OSError):
                self.path.unlink()

    def set_aside(self, why: str) -> None:
        try:
            aside = set_aside(self.path, "aside")
        except OSError as error:
            self._troubles.say(f"The saved run {why}, and could not be set aside: {reason(error)}.")
        else:
            self._troubles.say(f"The saved run {why}, so it was set aside as {aside}.")

    def _held(self) -> _Stamp | None:
        try:
            return _stamp(*ends_of(self.path)[:2])
        except BadInput:
            return None


def _stamp(header: Header, summary: Summary) -> _Stamp:
    return header.started_unix_s, summary.ticks, summary.digest
