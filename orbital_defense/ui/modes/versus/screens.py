"""Versus at the window's seam. A round whose attacker flies by a law is an ordinary fight."""

from functools import partial

from pygame import FRect

from orbital_defense.game import tuning
from orbital_defense.match.rerun import TakeOver
from orbital_defense.pilots.registry import DEFENDERS
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import BATTERY, INK
from orbital_defense.ui.input.devices import newcomer
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.layers.versus import LANCER, VersusLayer, sides_of
from orbital_defense.ui.modes.versus.contest import YOU, Contestant, MatchForm, VersusMatch, alone
from orbital_defense.ui.modes.versus.join import Join
from orbital_defense.ui.modes.versus.round import RoundPlay
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.play.mode_screens import ModeScreens
from orbital_defense.ui.play.pause import Pause
from orbital_defense.ui.replay.take_over import take_over
from orbital_defense.ui.widgets.buttons import Button, Widget, row
from orbital_defense.ui.widgets.dialog import Answer, Dialog, closing

_STAND_IN = "veteran"  # defends after a take-over, in place of a person or a user's pilot


class VersusScreens(ModeScreens):
    def first_screen(self, app: App, options: RunOptions) -> AppScene:
        return self.play(app, options) if options.bot or options.attacker else Join(app, options)

    def play(self, app: App, options: RunOptions, taken: TakeOver | None = None) -> Play:
        if options.opponent and options.bot:
            form = MatchForm.ONE_ROUND if taken else MatchForm.ATTACK
            contest = VersusMatch(options, alone(app.controls, options.bot), form)
            return RoundPlay(app, contest, taken)
        play = Play(app, options, taken)
        if layer := play.stage.layer(VersusLayer):
            layer.sides = sides_of(options.pilot, "", options.attacker, YOU)
        return play

    def take_over(self, app: App, replay: Replay, tick: int) -> None:
        take = partial(take_over, app, replay, tick)
        bot = replay.header.pilot if replay.header.pilot in DEFENDERS else _STAND_IN
        law = tuning.breed(replay.header.attacker or LANCER).name
        answers = [Answer("Defend", closing(app, take), f"against the {law}")]
        if replay.header.attacker is None:
            answers.insert(0, Answer("Attack", closing(app, partial(take, bot)), f"against {bot}"))
        app.push(Dialog(app, "TAKE WHICH SIDE?", "", [*answers, Answer("Cancel", app.pop)]))


class RoundPause(Pause):
    """A player whose pad came out can rejoin here, on any free device."""

    def __init__(self, app: App, play: RoundPlay, why: str) -> None:
        super().__init__(app, play, why)
        self._round = play

    @property
    def _waited_for(self) -> Contestant | None:
        return next((x for x in self._round.contest.players if x.unplugged), None)

    def widgets(self, page: FRect) -> list[Widget]:
        app = self.app
        deeds = {
            "Resume": self.back,
            "Restart the round": lambda: self._round.retry(2),
            "Options": lambda: app.push(routes.options(app)),
            "Leave the match": lambda: app.pop(2),
        }
        boxes = row(FRect(page.centerx - 444, page.centery + 120, 888, 42), len(deeds), 12)
        return [Button(box, *deed) for box, deed in zip(boxes, deeds.items(), strict=True)]

    def back(self) -> None:
        if self._waited_for:
            self.app.speakers.cue("deny")
        else:
            super().back()

    def press(self, press: Press) -> None:
        player, taken = self._waited_for, self._round.contest.hands
        if player and (device := newcomer(self.app.controls, press, taken)):
            player.hands, self._why, self.focus = device, f"{player.name} is back.", 0
            self.app.speakers.cue("select")
        elif press.action != "retry":
            super().press(press)

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        heading, why, x = "PAUSED", self._why, page.centerx
        if player := self._waited_for:
            heading = f"{player.name}'S PAD IS UNPLUGGED"
            why = "To rejoin, press a button on any free pad, or on a free half of the keyboard."
        canvas.text(heading, (x, page.centery - 166), 36, INK, "centre", bold=True)
        canvas.text(why, (x, page.centery - 126), 17, BATTERY, "centre")
        canvas.text("VS", page.center, 34, BATTERY, "centre", bold=True)
        self._round.draw_cards(canvas, page.centery)
