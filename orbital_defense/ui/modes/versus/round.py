"""A round being flown, with each craft in a person's hands or a bot's."""

import math

from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.command import BurstPress, Command
from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.rules.versus import RoundState
from orbital_defense.game.view import View
from orbital_defense.match.match import attack_by
from orbital_defense.match.modes.versus import WINS
from orbital_defense.match.rerun import TakeOver
from orbital_defense.pilots.challenger import Challenger, saddle_arrow
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.routes import ScreenRoute
from orbital_defense.ui.draw.canvas import Anchor, Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.overlays import arrow
from orbital_defense.ui.draw.fight.stage import Overlay
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import BATTERY, INK, OWN, PLAN, QUIET
from orbital_defense.ui.input.controls import Hands
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.layers.versus import LANCER, Side, VersusLayer
from orbital_defense.ui.modes.versus.contest import (
    MatchForm,
    VersusMatch,
    card_boxes,
    draw_card,
    prompts_for,
)
from orbital_defense.ui.play.helm import Helm
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.play.trace import from_slot
from orbital_defense.ui.widgets.buttons import draw_prompts

_READY_S, _RESUMING_S = 3.0, 1.5
_SLICE_S = 0.006  # of a frame, for the Lancer's run
_PROMPTS_PLAY_S = 8.0
_PATH_TICKS = 5
_LOSSES = (Happening.KILL, Happening.LURE, Happening.RUN_DRY)
_RUMBLES = {  # of an attacker's pad: the strength, and seconds
    Happening.BURST: (0.7, 0.1),
    Happening.HIT: (0.6, 0.2),
    Happening.KILL: (1.0, 0.35),
    Happening.LURE: (1.0, 0.35),
    Happening.THEFT: (0.3, 0.1),
}


def seconds(ticks: int) -> str:
    return f"{ticks / TICKS_PER_PLAY_S:.1f} s"


class RoundPlay(Play):
    pause = ScreenRoute("modes.versus.screens:RoundPause")
    debrief = ScreenRoute("modes.versus.result:RoundResult")

    def __init__(self, app: App, contest: VersusMatch, taken: TakeOver | None = None) -> None:
        self.contest, self.lancers = contest, contest.lancers()
        self.attacker, self.defender = contest.sides
        self.number = len(contest.series.rounds) + 1
        self.paths: dict[int, list[complex]] = {}  # of each attacking craft, from the slot
        self.losses: list[int] = []  # the tick at which each was lost
        self._lunge = BurstPress()
        super().__init__(app, contest.options, taken)
        self._shared = len(contest.hands) > 1
        self._challenger = Challenger(self.match.world.setup.seed)
        self._helm = Helm(app, self.match.world, self.defender.hands)
        self.aims, self._wait_s = self.aims and not self._shared, _READY_S
        left, right = (Side(x.name, x is self.attacker) for x in contest.players)
        self.sides = left, right
        if layer := self.stage.layer(VersusLayer):
            layer.sides = self.sides
            layer.wins = None if contest.form is MatchForm.ONE_ROUND else contest.series.wins

    def again(self) -> "RoundPlay":
        return RoundPlay(self.app, self.contest)

    def press(self, press: Press) -> None:
        """With two players, nothing but the pause is a single press away from either."""
        actions = {
            player: player.hands.note(press) for player in self.contest.players if player.hands
        }
        if actions.get(self.attacker) == "guide":
            self.attacker.arrow = not self.attacker.arrow
        if self._shared:
            own = any(action not in (None, "pause") for action in actions.values())
            if not (own or press.repeat) and (
                press.action == "pause" or press.signal == "key:escape"
            ):
                self.interrupt("")
        elif press.action != "pin":
            super().press(press)

    def resume(self) -> None:
        self._wait_s = max(self._wait_s, _RESUMING_S * self._shared)
        self._helm.hands = self.defender.hands or self.app.controls  # they may have rejoined

    def update(self, wall_s: float) -> None:
        if not self.match.view.outcome and any(x.unplugged for x in self.contest.players):
            self.interrupt("")
            return
        before = math.ceil(self._wait_s)
        if self._wait_s > 0:
            for hands in self.contest.hands:
                hands.take()
            if lancer := next((x for x in self.lancers if not x.done), None):
                lancer.advance(_SLICE_S)
                self._wait_s = max(self._wait_s, wall_s + 0.01)
        super().update(wall_s)
        if 0 <= math.ceil(self._wait_s) < before:
            self.app.speakers.cue("count" if self._wait_s > 0 else "select")

    def draw(self, canvas: Canvas) -> None:
        self.draw_match(canvas)
        play_s = self.match.view.tick / TICKS_PER_PLAY_S
        if self._wait_s > 0:
            self._draw_countdown(canvas)
        elif play_s < _PROMPTS_PLAY_S and not self.match.view.outcome:
            self._draw_prompts(canvas, min(1.0, _PROMPTS_PLAY_S - play_s))

    def draw_cards(self, canvas: Canvas, y: float) -> None:
        boxes = card_boxes((canvas.rect.centerx, y))
        for box, side, player in zip(boxes, self.sides, self.contest.players, strict=True):
            heading = player.does("ATTACK" if side.attacks else "DEFEND")
            draw_card(canvas, box, side, heading, self._task(side), player.hands)

    def _task(self, side: Side) -> str:
        view = self.match.view
        if not side.attacks:
            return "Outlast the clock, or every craft."
        hits = "one hit" if view.defender.hull == 1 else f"{view.defender.hull} hits"
        state = RoundState.of(view)
        return f"Land {hits}, with {state.craft_left if state else 1} craft."

    def _draw_countdown(self, canvas: Canvas) -> None:
        """The cards cover the craft, so a round that is under way has only the number."""
        x, y = canvas.rect.centerx, canvas.rect.height * 0.48
        if self.match.view.tick:
            y = 150
            self._draw_prompts(canvas, 1.0)
        else:
            canvas.shade(0.55)
            self.draw_cards(canvas, y)
            heading = self.caption.upper()
            canvas.text(heading, (x, y - 140), 38, INK, "centre", bold=True)
            y += 150
        canvas.counter(str(math.ceil(self._wait_s)), (x, y), 64, BATTERY, "centre")

    def _draw_prompts(self, canvas: Canvas, alpha: float) -> None:
        corners: dict[Anchor, float] = {"left": 28, "right": canvas.rect.right - 32}
        for anchor, side, player in zip(corners, self.sides, self.contest.players, strict=True):
            if player.hands:
                prompts = prompts_for(player.hands, attacks=side.attacks)
                at = corners[anchor], canvas.rect.bottom - 36
                draw_prompts(canvas, prompts, at, anchor, alpha, backed=True)

    def _aids(self) -> list[Overlay]:
        aids: list[Overlay] = [self._helm.draw] if self.defender.hands else []
        aids += [self._draw_lancer] * (self.contest.form is MatchForm.RACE)
        return aids + [self._draw_arrow] * bool(self.attacker.hands and self.attacker.arrow)

    def _draw_arrow(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        for row in () if moment.view.outcome else moment.view.roster.attackers:
            way = saddle_arrow(moment.view, row)
            arrow(canvas, moment.point(row), way, PLAN, 36 * moment.camera.craft_size)

    def _draw_lancer(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        """The ghosts of the Lancer and of the defender that it chased."""
        places, tick, size = self.lancers[0].places, moment.view.tick, moment.camera.craft_size
        if moment.view.outcome or not 0 < tick < len(places):
            return
        (own, place), (_, last) = places[tick], places[tick - 1]
        canvas.shape(SENTINEL, moment.camera.point_of(own), 27 * size, OWN, math.pi / 2, 0.25)
        if place is not None and last is not None:
            at, way = moment.camera.point_of(place), place - last
            canvas.shape(LANCER, at, 17 * size, INK, math.atan2(way.real, way.imag), 0.45)
            labels.add("lancer", at, 22 * size, ["LANCER"], QUIET)

    def _step(self) -> View:
        view, hands = self.match.view, self.attacker.hands
        attack = self._attack(view, hands) if hands else attack_by(self._challenger, view)
        defence = self.bot.command(view) if self.bot else self._helm.command(self.stage.camera)
        return self.match.step(defence, attack)

    def _attack(self, view: View, hands: Hands) -> dict[int, Command]:
        """A press is remembered, as a burst's is. With no thrust, a lunge is at the defender."""
        thrust, _, _, pressed = hands.command(hands.take())
        state, roster = RoundState.of(view), view.roster
        able = any(roster.bodies[row].burst for row in roster.attackers)
        ready = able and state is not None and view.tick >= state.lunge_tick
        lunge, commands = self._lunge.fires(pressed, ready, view.tick), {}
        for row in roster.attackers:
            if lunge and not any(thrust):
                up, along = (view.own_state[:2] - view.states[row, :2]).tolist()
                thrust = up, along
            commands[roster.bodies[row].id] = Command(thrust, burst=lunge)
        return commands

    def _take_in(self, view: View) -> None:
        super()._take_in(view)
        for row in view.roster.attackers if view.tick % _PATH_TICKS == 0 else ():
            self.paths.setdefault(view.roster.bodies[row].id, []).append(from_slot(view, row))
        self.losses += [view.tick for event in view.events if event.what in _LOSSES]
        for event in view.events:
            if self.attacker.hands and event.what in _RUMBLES and event.body.id != view.seat:
                self.attacker.hands.rumble(*_RUMBLES[event.what])

    def _as_heard(self, view: View) -> View:
        """The ending is heard as a win if a person has won."""
        winner = self.defender if view.outcome is Outcome.WON else self.attacker
        ending = Outcome.WON if winner.hands else Outcome.DESTROYED
        return view._replace(outcome=ending) if view.outcome else view

    @property
    def caption(self) -> str:
        return "taken over" if self.contest.form is MatchForm.ONE_ROUND else f"round {self.number}"

    def _subtitle(self) -> str:
        one = self.contest.form is MatchForm.ONE_ROUND
        return self.caption if one else f"{self.caption}  ·  first to {WINS}"

    def _goal(self, view: View) -> str:
        lancer = self.lancers[0]
        if self.contest.form is not MatchForm.RACE or not lancer.done:
            return ""
        if lancer.ticks is None:
            return "THE LANCER FAILS HERE: ANY WIN BEATS IT"
        return f"{seconds(view.tick)}  /  LANCER {seconds(lancer.ticks)}"
