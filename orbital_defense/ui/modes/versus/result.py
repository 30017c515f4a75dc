"""After a round: who won it, how the match stands, and the attacker's time beside the Lancer's."""

import math

from pygame import FRect

from orbital_defense.game.bodies import Kind
from orbital_defense.game.events import Outcome
from orbital_defense.game.rules.versus import RoundState
from orbital_defense.match.modes.versus import WINS, LancerRun, attacker_won
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.paths import cross
from orbital_defense.ui.draw.palette import BATTERY, EDGE, FAINT, INK, QUIET, Colour, dimmed
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.layers.versus import LANCER, Side
from orbital_defense.ui.modes.versus.contest import EVADER, Contestant, MatchForm
from orbital_defense.ui.modes.versus.round import RoundPlay, seconds
from orbital_defense.ui.play import plots
from orbital_defense.ui.play.debrief import Debrief, Deed
from orbital_defense.ui.widgets.dialog import Answer, Dialog

_DEAF_S = 0.6  # either player may still be pressing what also works a menu
_MOST_ROUNDS = 10  # that are shown
_FOR_A_DEFENDER = "A burst is safest half a second before impact. Then shoot it in the back."
_BOARD_HEIGHT = 0.46  # of the column


class RoundResult(Debrief):
    def __init__(self, app: App, play: RoundPlay) -> None:
        super().__init__(app, play)
        self._round, self._contest = play, play.contest
        for lancer in play.lancers:
            lancer.advance()
        self._contest.add(self._summary)
        self._series, self._medal = self._contest.series, None
        self._over = self._series.winner is not None

    def verdict(self) -> tuple[str, Colour]:
        if self._series.winner is not None:
            return f"{self._contest.rivals[self._series.winner].does('WIN')} THE MATCH", BATTERY
        winner = self._series.rounds[-1].winner
        return self._contest.rivals[winner].does("WIN"), self._round.sides[winner].colour

    def cause(self) -> str:
        view, striker, when = self._view, self._play.trace.last_striker, seconds(self._view.tick)
        if view.outcome is Outcome.WON:
            spent = (state := RoundState.of(view)) and not state.craft_left
            return f"The last craft was lost at {when}." if spent else "The clock ran out."
        if view.outcome is Outcome.STRANDED:
            return f"The defender was stranded at {when}."
        if striker and striker.kind is not Kind.ATTACKER:
            return f"{'A wreck' if striker.law else 'Debris'} hit the defender at {when}."
        return f"A hit at {when}."

    def terms(self) -> str:
        return self._round.caption

    def tip(self) -> tuple[str, str]:
        contest, series = self._contest, self._series
        if contest.form is MatchForm.SWAP and not self._over:
            start = "the same start" if series.attacker else "a new start"
            level = max(series.wins) >= WINS
            why = " A match ends only when both have attacked from each start." * level
            return "NEXT", f"{contest.sides[0].does('ATTACK').capitalize()}, from {start}.{why}"
        if not self._round.attacker.hands or (attacker_won(self._summary) and self._over):
            return "TIP", _FOR_A_DEFENDER
        if attacker_won(self._summary):
            return "TIP", "The Lancer has no lunge. Spend yours early, and you get there sooner."
        return "TIP", "Keep your lunge until the defender bursts, and then follow it."

    def deeds(self) -> list[Deed]:
        app, contest = self.app, self._contest
        if contest.form is MatchForm.ONE_ROUND:
            return [Deed("Retry", self._play.retry, action="retry")]
        if self._over:
            return [Deed("Rematch", lambda: app.replace(RoundPlay(app, contest.again())))]
        return [Deed("Next round", lambda: app.replace(RoundPlay(app, contest)))]

    def press(self, press: Press) -> None:
        if self._age_s >= _DEAF_S:
            super().press(press)

    def leave(self) -> None:
        self.back()

    def back(self) -> None:
        app = self.app
        if self._over or len(self._contest.hands) < 2:
            super().back()
            return
        answers = [Answer("Play on", app.pop), Answer("Leave", lambda: app.pop(2))]
        app.push(Dialog(app, "LEAVE THE MATCH?", "Its score will be lost.", answers))

    def update_behind(self, wall_s: float) -> None:
        if self._over and not self._age_s:
            self.app.speakers.cue("medal")
        self._age_s += wall_s
        self._play.stage.advance(wall_s, wall_s)

    def draw_story(self, canvas: Canvas, box: FRect) -> None:
        colour = Side("", True).colour
        flown = [plots.OtherPath(path, colour, LANCER) for path in self._round.paths.values()]
        plots.draw_path(canvas, box, self._play.trace, self._view, self.revealed, flown)

    def draw_score(self, canvas: Canvas, box: FRect) -> None:
        if self._contest.form is not MatchForm.ONE_ROUND:
            board = FRect(box.topleft, (box.width, box.height * _BOARD_HEIGHT))
            self._draw_board(canvas, board)
            box = FRect(box.left, board.bottom + 12, box.width, box.bottom - board.bottom - 12)
        self._draw_times(canvas, box)

    def _draw_board(self, canvas: Canvas, box: FRect) -> None:
        """Under the score, each round has its winner's name and the craft that they flew."""
        canvas.panel(box)
        series, rivals, (x, y) = self._series, self._contest.rivals, box.move(0, -32).center
        for player, way in enumerate((-1, 1)):
            wins = series.wins[player]
            colour = BATTERY if wins > series.wins[1 - player] else INK
            canvas.counter(str(wins), (x + way * 54, y), 72, colour, "centre")
            at, room = (x + way * (box.width / 4 + 44), y), box.width / 2 - 110
            canvas.text(rivals[player].name, at, 28, colour, "centre", bold=True, most=room)
        canvas.block(FRect(x - 9, y - 1, 18, 4), QUIET)
        rounds = series.rounds[-_MOST_ROUNDS:]
        count = max(
            len(rounds), 0 if self._over else 2 * WINS - (self._contest.form is not MatchForm.SWAP)
        )
        pitch = min(72.0, (box.width - 24) / count)
        for number in range(count):
            cell = FRect(x + (number - count / 2) * pitch + 3, box.bottom - 68, pitch - 6, 54)
            canvas.panel(cell, EDGE if number < len(rounds) else dimmed(FAINT, 0.6))
            if number < len(rounds):
                one = rounds[number]
                attacks = one.winner == one.attacker or self._contest.form is MatchForm.RACE
                side, at = Side(rivals[one.winner].name, attacks), (cell.centerx, cell.top + 19)
                colour = INK if attacks and one.winner != one.attacker else side.colour
                canvas.shape(side.shape, at, 11 if attacks else 15, colour, math.pi / 2)
                at = cell.centerx, cell.bottom - 12
                canvas.text(side.name, at, 13, INK, "centre", bold=True, most=cell.width - 4)

    def _draw_times(self, canvas: Canvas, box: FRect) -> None:
        play, won = self._round, attacker_won(self._summary)
        canvas.panel(box)
        heading = "TIME TO WIN, FROM THIS START"
        canvas.text(heading, (box.left + 14, box.top + 17), 13, QUIET, bold=True)
        own = _against(play.attacker, play.defender)
        rows = [(own, self._view.tick if won else None, Side("", True).colour)]
        if play.number % 2 == 0 and self._contest.form is MatchForm.SWAP:
            before = self._series.rounds[-2]
            ticks = before.ticks if before.winner == before.attacker else None
            rows.append((_against(play.defender, play.attacker), ticks, dimmed(rows[0][2], 0.6)))
        rows += [(_about(lancer), lancer.ticks, INK) for lancer in play.lancers]
        longest = max(self._view.tick, *(ticks or 0 for _, ticks, _ in rows))
        pitch = min(58.0, (box.height - 40) / len(rows))
        for number, (words, ticks, colour) in enumerate(rows):
            bar = FRect(box.left + 20, box.top + 22 + pitch * (number + 1), box.width - 40, 6)
            y = bar.top - 14
            canvas.text(words, (bar.left, y), 16, INK if ticks else QUIET, most=bar.width - 90)
            reading = seconds(ticks) if ticks else "no win"
            canvas.text(reading, (bar.right, y), 18, INK if ticks else QUIET, "right", bold=True)
            canvas.block(bar, dimmed(FAINT, 0.6))
            if ticks:
                canvas.block(bar.move_to(width=bar.width * ticks / longest * self.revealed), colour)
            for tick in () if number else play.losses:
                cross(canvas, (bar.left + bar.width * tick / longest, bar.centery), 4.5, BATTERY)


def _against(attacker: Contestant, defender: Contestant) -> str:
    first = "You" if attacker.alone else attacker.name
    return f"{first} against {'you' if defender.alone else defender.name}"


def _about(lancer: LancerRun) -> str:
    against = "the evader" if lancer.defender == EVADER else lancer.defender.upper()
    return f"The Lancer against {against}" + ", which hit debris" * lancer.by_debris
