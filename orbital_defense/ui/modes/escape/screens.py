"""Escape at the window's seam: its list, the map before a fight, and a replay's transfers."""

from collections.abc import Callable, Iterator

from pygame import Surface

from orbital_defense.errors import BadInput
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.level import Level
from orbital_defense.match.modes.escape import chase_in
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.menus.levels import LevelList, tank_in_words
from orbital_defense.ui.modes.escape.boards import FlownPursuit
from orbital_defense.ui.modes.escape.choosing import Choosing
from orbital_defense.ui.modes.escape.layout import draw_frame
from orbital_defense.ui.modes.escape.transfers import EscapePlay, Recap
from orbital_defense.ui.play.mode_screens import NOTHING_TO_SHOW, ModeScreens

_LAST_LOOK_S = 1.5


class Escapes(LevelList):
    heading, mode = "Escape", "escape"

    def facts(self, level: Level) -> list[str]:
        """No altitude is given, since the player chooses the orbit."""
        return [tank_in_words(level)]


class EscapeScreens(ModeScreens):
    play = EscapePlay

    def first_screen(self, app: App, options: RunOptions) -> AppScene:
        return Choosing(app, options)

    def replay_screen(
        self, app: App, replay: Replay, at_play_s: float, viewer: Callable[[], AppScene]
    ) -> AppScene:
        """A replay that starts part of the way in shows no transfers."""
        if replay.has_fight and (at_play_s or not chase_in(replay.header.prologue)):
            return viewer()
        return Recap(app, replay, _pursuit_in(replay), viewer)

    def lead_in(
        self, replay: Replay, canvas: Canvas, stride: int, at_play_s: float, seconds: float | None
    ) -> tuple[int, Iterator[Surface]]:
        """A clip of part of a fight shows no transfers."""
        part = at_play_s or seconds is not None
        if replay.has_fight and (part or not chase_in(replay.header.prologue)):
            return 0, iter(())
        pursuit = _pursuit_in(replay)
        whole_s = pursuit.length_s + _LAST_LOOK_S
        shown_s = whole_s if seconds is None else min(seconds, whole_s)
        ages_s = [tick / TICKS_PER_PLAY_S for tick in range(0, max(ticks(shown_s), 1), stride)]
        return len(ages_s), (_frame(canvas, replay, pursuit, age_s) for age_s in ages_s)

    def picture(self, replay: Replay, canvas: Canvas) -> Surface:
        pursuit = _pursuit_in(replay)
        return _frame(canvas, replay, pursuit, pursuit.length_s)


def _pursuit_in(replay: Replay) -> FlownPursuit:
    chase = chase_in(replay.header.prologue)
    if chase is None:
        raise BadInput(NOTHING_TO_SHOW)
    return FlownPursuit(chase, replay.header.attacker)


def _frame(canvas: Canvas, replay: Replay, pursuit: FlownPursuit, age_s: float) -> Surface:
    heading, colour = pursuit.heading(age_s)
    parts = draw_frame(canvas, heading, replay.header.level_name, pursuit.line(age_s), colour)
    # There are no buttons here, so the picture takes their room.
    picture, cost_table = (
        parts.picture.union(parts.dials),
        parts.cost_table.move_to(bottom=parts.chart.bottom),
    )
    pursuit.draw(canvas, parts._replace(picture=picture, cost_table=cost_table), age_s)
    return canvas.surface
