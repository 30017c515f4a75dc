"""A user's pilot has failed in a live match: why, over the moment at which it did."""

from orbital_defense.arena.hosting.program import Forfeit
from orbital_defense.text import plain
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.widgets.dialog import Answer, Dialog


class Forfeited(Dialog):
    still = True

    def __init__(self, app: App, play: Play, forfeit: Forfeit) -> None:
        answers = [Answer("Retry", play.retry, "loads its file again")]
        if play.match.view.tick:
            answers.append(Answer("Watch", lambda: routes.open_run(app, play.filing)))
        title, why = f"THE {forfeit.bot.side.upper()} FORFEITS", forfeit.reason
        text = plain(f"{forfeit.bot.name[-80:]}, {why}")
        super().__init__(app, title, text, [*answers, Answer("Leave", app.pop)])
        self._play = play

    def draw_behind(self, canvas: Canvas) -> None:
        self._play.draw_match(canvas)
        canvas.shade(0.4)
