"""The player's saved run, as a match that can go on."""

from typing import NamedTuple

from orbital_defense.errors import BadInput
from orbital_defense.game.level import Setup
from orbital_defense.game.rulebook import has_offers
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.rerun import written_setup
from orbital_defense.match.run import Run, wait_for_disk
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.saved_run import SavedRun
from orbital_defense.store.scores import Scores


class Saved(NamedTuple):
    replay: Replay  # all of the run so far
    setup: Setup

    @property
    def view(self) -> View:
        """The tick at which the run was left, with its offers."""
        return self.replay.view_at(self.replay.ticks)

    def resume(self, scores: Scores, speed: float = 1.0) -> tuple[Match, Run]:
        """Resuming runs no tick again, so it is as quick for a long run as for a short one."""
        match = Match(self.setup)
        match.resume(self.view, self.replay.summary)
        return match, Run(match, scores, speed=speed, resumed=self.replay)


def saved_run(level_id: str, daily: bool = False) -> tuple[Saved | None, str | None]:
    """The run, if there is one to go on from, and a notice if there was one that cannot be used."""
    wait_for_disk()  # a run that has just ended may not have been deleted yet
    slot = SavedRun(level_id, daily)
    if replay := slot.read():
        try:
            setup = written_setup(replay)
        except BadInput:
            setup = None
        if setup and has_offers(setup.level):
            return Saved(replay, setup), None
        slot.set_aside("is damaged")
    return None, slot.take_notice()
