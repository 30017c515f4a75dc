"""Earlier runs of the same sky, shown as ghosts in play and in the replay viewer."""

from collections.abc import Callable
from functools import partial

from orbital_defense.errors import BadInput
from orbital_defense.store.replay.header import Header
from orbital_defense.store.replay.library import Filed, Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import level_key
from orbital_defense.text import grouped
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.draw.fight import overlays
from orbital_defense.ui.draw.fight.stage import Overlay


def find_ghost(app: App, options: RunOptions) -> Replay | None:
    """The run that was asked for, or else, with ghosts on, the best one if its seed will do."""
    listed, path = options.listed, options.ghost
    if path is None and app.settings.ghost and not listed.level.steps:
        best = Library().best(level_key(listed.id, listed.level), options.difficulty)
        same_sky = best and best.header and options.seed in (None, best.header.seed)
        path = best.path if best and same_sky else None
    try:
        ghost = Replay(path) if path else None
    except BadInput as error:
        app.say(f"There is no ghost: {error}")
        return None
    return ghost if ghost and ghost.has_fight else None


class ViewerGhost:
    def __init__(self, watched: Replay, say: Callable[[str], None]) -> None:
        self._watched, self._say = watched, say
        self._runs: list[Filed] = []
        self._number = 0  # of the one that is shown, from 1
        self._shown: Replay | None = None

    @property
    def label(self) -> str:
        return f"Ghost {self._number}/{len(self._runs)}" if self._shown else "Ghost"

    @property
    def caption(self) -> str:
        """Which run the ghost is, or "" with no ghost."""
        if not self._shown:
            return ""
        name = self._runs[self._number - 1].name or f"{self._shown.header.when:%Y-%m-%d %H:%M}"
        return f"Ghost: {name}, score {grouped(self._shown.summary.score)}"

    def show_next(self) -> None:
        """The ghost steps through the other runs of this sky, the best first, and then none."""
        if not self._shown:
            self._runs, self._number = _same_sky(self._watched), 0
            if not self._runs:
                self._say("You have no other run of this sky. Race this one to make one.")
        self._shown = None
        while not self._shown and self._number < len(self._runs):
            self._number += 1
            try:
                run = Replay(self._runs[self._number - 1].path)
                self._shown = run if run.has_fight else None
            except BadInput as error:
                self._say(f"That ghost cannot be shown: {error}")

    def overlays(self, tick: int) -> list[Overlay]:
        if not self._shown or tick > self._shown.ticks:
            return []
        return [partial(overlays.draw_ghost, ghost=self._shown.view_at(tick))]


def _same_sky(watched: Replay) -> list[Filed]:
    def sky(header: Header) -> tuple[object, ...]:
        return header.level_key, header.difficulty, header.seed, header.prologue

    runs = [
        filed
        for filed in Library().entries()
        if filed.header
        and sky(filed.header) == sky(watched.header)
        and (filed.header, filed.summary) != (watched.header, watched.summary)  # or a copy of it
    ]
    return sorted(runs, key=lambda filed: -filed.summary.score if filed.summary else 0)
