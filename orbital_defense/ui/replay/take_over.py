"""From a replay back into play: flying on from a moment of it, or racing its ghost."""

from functools import partial

from pygame import FRect

from orbital_defense.errors import BadInput
from orbital_defense.game.level import Setup
from orbital_defense.game.tuning import BREEDS, DIFFICULTIES
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.match.rerun import TakeOver
from orbital_defense.store.level_checks import level_from
from orbital_defense.store.levels import Listed, editions
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import level_key
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import OWN
from orbital_defense.ui.play.mode_screens import fight
from orbital_defense.ui.widgets.dialog import Answer, Dialog

_SLICE_S = 0.03


def take_over(app: App, replay: Replay, tick: int, bot: str | None = None) -> None:
    """The player takes the defender. Given a `bot` to fly that, they take the attacker."""
    try:
        app.push(CatchingUp(app, replay, tick, bot))
    except BadInput as error:
        app.say(str(error))


def race(app: App, replay: Replay) -> None:
    try:
        options = _options_of(replay)._replace(ghost=replay.path)
        app.push(fight(app, options))
    except BadInput as error:
        app.say(f"This replay's level cannot be flown: {error}".split("\n")[0])


def _options_of(replay: Replay) -> RunOptions:
    """The level is the shipped edition that the replay was flown on, or else the one it carries."""
    header = replay.header
    shipped = (Listed(header.level_id, x, True) for x in editions(header.level_id).values())
    ours = (x for x in shipped if level_key(x.id, x.level) == header.level_key)
    listed = next(ours, None) or Listed(header.level_id, level_from(replay.level_tables()), False)
    difficulty = header.difficulty if header.difficulty in DIFFICULTIES else "normal"
    attacker = header.attacker if header.attacker in BREEDS else None
    mode = mode_of(listed.level.mode, header.prologue)
    prologue = mode.afresh(Setup(listed.id, listed.level, seed=header.seed)).prologue
    return RunOptions(listed, difficulty, attacker, header.seed, prologue=prologue)


class CatchingUp(Dialog):
    """The attackers' pilots have to see the run so far before they can fly on."""

    def __init__(self, app: App, replay: Replay, tick: int, bot: str | None) -> None:
        self._replay, self._bot = replay, bot
        self._options = options = _options_of(replay)._replace(bot=bot, opponent=PLAYER * bool(bot))
        scores, speed = app.career.scores, app.settings.game_speed / 100
        self._taking: TakeOver | None = TakeOver(
            replay, tick, scores, speed, pilot=options.pilot, opponent=options.opponent
        )
        super().__init__(app, "TAKING OVER", " ", [Answer("Cancel", app.pop)])

    def update(self, wall_s: float) -> None:
        app, taking = self.app, self._taking
        if taking is None:
            return
        try:
            taking.advance(_SLICE_S)
        except BadInput as error:
            self._taking = None
            app.say(str(error))
            app.pop()
            return
        if taking.done:
            self._taking = None
            play = fight(app, self._options, taking)
            play.trace.begin_with(self._replay, taking.tick)
            play.take_over_again = partial(take_over, app, self._replay, taking.tick, self._bot)
            app.replace(play)

    def close(self) -> None:
        if self._taking:
            self._taking.run.discard()

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        super().draw_page(canvas, page)
        bar = FRect(page.centerx - 190, page.centery - 30, 380, 6)
        canvas.meter(bar, self._taking.progress if self._taking else 1, OWN)
