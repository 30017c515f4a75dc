"""The run that the player left between waves.

It is a whole replay that ends on a tick with offers, so it has a replay's versions and checksums.
Nothing here raises: trouble becomes a sentence to show once.
"""

from contextlib import suppress

from orbital_defense.errors import BadInput
from orbital_defense.store.folders import data_folder, reason, set_aside, write_atomically
from orbital_defense.store.replay import frames
from orbital_defense.store.replay.frames import SUFFIX, NewerReplay
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.troubles import Troubles
from orbital_defense.text import slug


class SavedRun:
    """A level has one place for its daily run, and one for any other."""

    def __init__(self, level_key: str, daily: bool = False) -> None:
        # By the level's id alone, so that a run is still found when its level has a new edition.
        name = slug(level_key.partition("@")[0]).encode("ascii", "ignore").decode()[:60]
        self.path = data_folder() / "saved" / f"{'daily' if daily else 'run'}-{name}{SUFFIX}"
        self._troubles = Troubles()
        self.take_notice = self._troubles.take

    def read(self) -> Replay | None:
        """A damaged one is set aside. One from a newer game is left as it is."""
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
        if replay.damage or not (view.offers and view.run) or view.outcome:
            self.set_aside("is damaged")
            return None
        return replay

    def write(self, content: bytes) -> None:
        if self._is_newer():
            self.set_aside("is from a newer Orbital Defense")
        try:
            write_atomically(self.path, content)
        except OSError as error:
            self._troubles.say(f"The run could not be saved to {self.path}: {reason(error)}.")

    def delete(self) -> None:
        with suppress(OSError):
            self.path.unlink()

    def set_aside(self, why: str) -> None:
        try:
            aside = set_aside(self.path, "aside")
        except OSError as error:
            self._troubles.say(f"The saved run {why}, and could not be set aside: {reason(error)}.")
        else:
            self._troubles.say(f"The saved run {why}, so it was set aside as {aside}.")

    def _is_newer(self) -> bool:
        try:
            with frames.opened(self.path):
                return False
        except BadInput as error:
            return isinstance(error, NewerReplay)
