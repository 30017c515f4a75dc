"""Versus at the window's seam. A round whose attacker flies by a law is an ordinary fight."""

from typing import TYPE_CHECKING

from orbital_defense.game import tuning
from orbital_defense.game.level import Level
from orbital_defense.game.view import View
from orbital_defense.match.rerun import TakeOver
from orbital_defense.pilots.registry import DEFENDERS
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import Scene
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.modes.versus.contest import YOU, Contest, Form, alone, short_name
from orbital_defense.ui.modes.versus.hud import LANCER, Side
from orbital_defense.ui.modes.versus.join import Join
from orbital_defense.ui.modes.versus.pause import RoundPause
from orbital_defense.ui.modes.versus.result import RoundResult
from orbital_defense.ui.modes.versus.round import RoundPlay
from orbital_defense.ui.modes.versus.stage import VersusStage
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.play.mode_screens import ModeScreens
from orbital_defense.ui.replay.take_over import take_over
from orbital_defense.ui.widgets.dialog import Answer, Dialog

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App

_STAND_IN = "veteran"  # defends after a take-over, in place of a person or a user's pilot


class VersusScreens(ModeScreens):
    def first_screen(self, app: "App", options: RunOptions) -> Scene:
        return self.play(app, options) if options.bot or options.attacker else Join(app, options)

    def play(self, app: "App", options: RunOptions, taken: TakeOver | None = None) -> Play:
        if options.opponent and options.bot:
            form = Form.ONE_ROUND if taken else Form.ATTACK
            return RoundPlay(app, Contest(options, alone(app.controls, options.bot), form), taken)
        play = super().play(app, options, taken)
        if isinstance(play.stage, VersusStage):
            play.stage.board.sides = _sides(options.pilot, "", options.attacker, YOU)
        return play

    def stage(self, view: View, hud: Hud, level: Level) -> Stage:
        return VersusStage(view, hud, _sides(PLAYER, PLAYER, None))

    def pause(self, app: "App", play: Play, why: str) -> Scene:
        if isinstance(play, RoundPlay):
            return RoundPause(app, play, why)
        return super().pause(app, play, why)

    def debrief(self, app: "App", play: Play) -> Scene:
        return RoundResult(app, play) if isinstance(play, RoundPlay) else super().debrief(app, play)

    def replay_stage(self, replay: Replay, hud: Hud) -> Stage:
        header = replay.header
        sides = _sides(header.pilot, header.opponent, header.attacker)
        stage = VersusStage(replay.view_at(0), hud, sides)
        stage.named = False
        return stage

    def take_over(self, app: "App", replay: Replay, tick: int) -> None:
        def take(bot: str | None) -> None:
            app.pop()
            take_over(app, replay, tick, bot)

        bot = replay.header.pilot if replay.header.pilot in DEFENDERS else _STAND_IN
        law = tuning.breed(replay.header.attacker or LANCER).name
        answers = [Answer("Defend", lambda: take(None), f"against the {law}")]
        if replay.header.attacker is None:
            answers.insert(0, Answer("Attack", lambda: take(bot), f"against {bot}"))
        app.push(Dialog(app, "TAKE WHICH SIDE?", "", [*answers, Answer("Cancel", app.pop)]))


def _sides(pilot: str, opponent: str, law: str | None, person: str = "") -> tuple[Side, Side]:
    """A person with no name goes by their side."""
    attacker = "ATTACKER" if opponent == PLAYER else opponent or tuning.breed(law or LANCER).name
    defender = person or "DEFENDER" if pilot == PLAYER else pilot
    return Side(short_name(attacker), True), Side(short_name(defender), False)
