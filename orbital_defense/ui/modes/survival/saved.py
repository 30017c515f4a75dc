"""The window's side of a saved run: finding it, going on from it, and not losing it unasked."""

from datetime import datetime

from orbital_defense.match.rerun import Saved, saved_run
from orbital_defense.store.levels import Listed
from orbital_defense.text import grouped
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.layers.run.track import run_in
from orbital_defense.ui.modes.survival.play import RunPlay
from orbital_defense.ui.widgets.dialog import Answer, Dialog


def find_saved(app: App, listed: Listed, daily: bool) -> Saved | None:
    saved, notice = saved_run(listed.id, daily)
    if notice:
        app.say(notice)
    return saved


def resumed(app: App, listed: Listed, saved: Saved) -> RunPlay:
    """A run goes on under the terms that it began on, whatever the player has chosen since."""
    setup, daily = saved.setup, saved.replay.header.daily
    options = RunOptions(listed, setup.difficulty, setup.attacker, setup.seed, daily=daily)
    return RunPlay(app, options, saved=saved)


def day_of(seed: int) -> str:
    """The date of the daily run with this seed."""
    try:
        day = datetime.strptime(str(seed), "%Y%m%d")
    except ValueError:
        return f"seed {seed}"
    return f"{day.day} {day:%B}"


def in_words(saved: Saved) -> str:
    view, setup, run = saved.view, saved.setup, run_in(saved.view)
    which = f"The daily run of {day_of(setup.seed)}" if saved.replay.header.daily else "Your run"
    score = grouped(view.score)
    return f"{which} is saved after wave {run.wave}, on {setup.difficulty}, with {score} points."


def continue_or_start(app: App, options: RunOptions, saved: Saved) -> Dialog:
    answers = [
        Answer("Continue it", lambda: app.replace(resumed(app, options.listed, saved))),
        Answer("Start a new run", lambda: app.replace(RunPlay(app, options))),
        Answer("Back", app.pop),
    ]
    text = f"{in_words(saved)} A new run replaces it at its first pick."
    return Dialog(app, "A RUN IS WAITING", text, answers)
