"""Which earlier run the player races."""

from orbital_defense.errors import BadInput
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import level_key
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions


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
