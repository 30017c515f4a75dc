"""The levels that there are, and how far the player has got with them."""

from collections.abc import Callable
from concurrent.futures import Future

from orbital_defense.game.level import Level
from orbital_defense.match.run import Result, Run
from orbital_defense.store.levels import Listed, catalogue, editions
from orbital_defense.store.replay.header import Header
from orbital_defense.store.scores import Scores, level_key
from orbital_defense.ui.app.modes import MODES

MEDALS = ("bronze", "silver", "gold")


def medal(level: Level, winning_score: int | None) -> str | None:
    if winning_score is None or not level.medals:
        return None
    return (None, *MEDALS)[sum(winning_score >= least for least in level.medals)]


def first_edition(level_id: str) -> Listed | None:
    """Returns a shipped level as it was under the first rules, if it has been rebuilt since."""
    known = editions(level_id)
    return Listed(level_id, known[1], True) if 1 in known and len(known) > 1 else None


def under_first_rules(header: Header) -> bool:
    """Says whether a run was of the first edition of a level that has been rebuilt since."""
    first = first_edition(header.level_id)
    return first is not None and header.level_key == level_key(first.id, first.level)


class Career:
    def __init__(self, say: Callable[[str], None]) -> None:
        self.scores = Scores()
        self.runs_filed = 0
        self._say = say
        self._filing: list[tuple[Run, Future[Result]]] = []
        self._won = self.scores.progress()
        self.look_for_levels()

    def look_for_levels(self) -> None:
        self.levels, broken = catalogue()
        self._own_keys = {x.id: level_key(x.id, x.level) for x in self.levels if not x.shipped}
        for faults in broken[:3]:
            self._say(f"A level was left out. {faults.faults[0]}")

    def of_mode(self, mode: str) -> list[Listed]:
        return [listed for listed in self.levels if listed.shipped and listed.level.mode == mode]

    def best_win(self, listed: Listed, difficulty: str | None = None) -> int | None:
        """Returns the best win in this edition of a level, on any difficulty if none is given."""
        key = self._own_keys.get(listed.id) or level_key(listed.id, listed.level)
        wins = self._won.get(key, {})
        return wins.get(difficulty) if difficulty else max(wins.values(), default=None)

    def up_next(self, mode: str) -> Listed:
        """Returns the mode's first level that has not been won, or else its last."""
        levels = self.of_mode(mode)
        return next((listed for listed in levels if self.best_win(listed) is None), levels[-1])

    def after(self, listed: Listed) -> Listed | None:
        """Returns the next level in playing order, which may be the first of another mode.

        Nothing follows a level under the first rules, which is no part of today's order.
        """
        entry = MODES.get(listed.level.mode)
        modes = entry.leads_to if entry else ()
        order = [level for mode in modes for level in self.of_mode(mode)]
        return order[order.index(listed) + 1] if listed in order[:-1] else None

    def file(self, run: Run) -> "Future[Result]":
        filing = run.finish()
        self._filing.append((run, filing))
        return filing

    def update(self) -> None:
        for run, filing in [entry for entry in self._filing if entry[1].done()]:
            self._filing.remove((run, filing))
            self.runs_filed += 1
            self._won = self.scores.progress()
            while notice := run.take_notice():
                self._say(notice)
        while notice := self.scores.take_notice():
            self._say(notice)
