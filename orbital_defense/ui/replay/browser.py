"""The browser of recorded runs."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from pygame import FRect

from orbital_defense.errors import BadInput
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Outcome
from orbital_defense.game.tally import Summary
from orbital_defense.store.replay.header import PLAYER, Header
from orbital_defense.store.replay.library import RECENT_RUNS, Filed, Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import clock, grouped
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.career import under_first_rules
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import BATTERY, DANGER, INK, QUIET
from orbital_defense.ui.widgets.buttons import Button, Widget, column
from orbital_defense.ui.widgets.dialog import Answer, Dialog, Naming
from orbital_defense.ui.widgets.menu import Menu
from orbital_defense.ui.widgets.wording import FIRST_RULES

_MORE_WIDTH = 76
_ABOUT_PRUNING = (
    f"The last {RECENT_RUNS} runs stay, with each level's best and any that you keep or name."
)
_ABOUT_FIRST_RULES = (
    "Flown under the first rules. Race it or take it over, and you fly by them too."
)


def _title(filed: Filed) -> str:
    return filed.name or (filed.header.level_name if filed.header else filed.path.name)


def _outcome(header: Header, summary: Summary) -> str:
    """An outcome is the defender's, so a round of Versus names the side that won."""
    if header.opponent and summary.outcome is not Outcome.STOPPED:
        return "defender won" if summary.outcome is Outcome.WON else "attacker won"
    return str(summary.outcome)


def _flags(filed: Filed) -> str:
    header = filed.header
    flags = {
        FIRST_RULES: header and under_first_rules(header),
        "best": filed.best,
        "kept": filed.kept,
        "taken over": header and header.taken_over_at is not None,
        "bot": header and PLAYER not in (header.pilot, header.opponent),
        f"{header.speed if header else 1:.0%} speed": header and header.speed < 1,
        "damaged": filed.damaged,
        "newer version": filed.newer,
        "recording": filed.in_progress,
    }
    return ", ".join(word for word, true in flags.items() if true)


@dataclass
class _ReplayRow(Button):
    filed: Filed

    def draw(self, canvas: Canvas, lit: float) -> None:
        Widget.draw(self, canvas, lit)
        filed, box, y = self.filed, self.box, self.box.centery
        canvas.text(self.label, (box.left + 16, y), 17, INK, bold=True, most=box.width - 640)
        colour = DANGER if filed.problem else BATTERY
        first, *rest = canvas.lines(_flags(filed), 14, 150) or [""]
        canvas.text(first, (box.right - 614, y - 8 * bool(rest)), 14, colour)
        canvas.text(" ".join(rest), (box.right - 614, y + 8), 14, colour, most=150)
        if filed.header and filed.summary:
            summary = filed.summary
            canvas.text(filed.header.difficulty, (box.right - 456, y), 14, QUIET, most=60)
            canvas.text(grouped(summary.score), (box.right - 316, y), 16, INK, "right", bold=True)
            canvas.text(_outcome(filed.header, summary), (box.right - 296, y), 14, QUIET)
            canvas.text(
                clock(summary.ticks / TICKS_PER_PLAY_S), (box.right - 166, y), 14, QUIET, "right"
            )
        when = f"{datetime.fromtimestamp(max(filed.unix_s, 86_400)):%Y-%m-%d %H:%M}"
        canvas.text(when, (box.right - 14, y), 14, QUIET, "right")


class Replays(Menu):
    heading, list_margin = "Replays", 14

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._library = Library()
        self.resume()

    def resume(self) -> None:
        self.entries, self._runs_filed = self._library.entries(), self.app.career.runs_filed

    def update(self, wall_s: float) -> None:
        if self._runs_filed != self.app.career.runs_filed:
            self.resume()
        super().update(wall_s)

    def widgets(self, page: FRect) -> list[Widget]:
        box, widgets = self.scroll_box(page), list[Widget]()
        boxes = column(box.topleft, box.width - _MORE_WIDTH - 6, len(self.entries))
        for cell, filed in zip(boxes, self.entries, strict=True):
            old = filed.header and under_first_rules(filed.header)
            hint = filed.problem or (_ABOUT_FIRST_RULES if old else _ABOUT_PRUNING)
            watch = partial(routes.open_replay, self.app, filed.path)
            widgets.append(_ReplayRow(cell, _title(filed), watch, filed, scrolls=True, hint=hint))
            beside = FRect(cell.right + 6, cell.top, _MORE_WIDTH, cell.height)
            more, hint = partial(self._more, filed), "Race it, keep it, name it or delete it."
            widgets.append(
                Button(beside, "More", more, anchor="centre", size=15, scrolls=True, hint=hint)
            )
        return widgets

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        if not self.entries:
            text = "Nothing yet. Every run is recorded here. Drop a friend's on this window."
            canvas.paragraph(text, FRect(page.left, page.top + 80, 560, 100), 18, QUIET)

    def _more(self, filed: Filed) -> None:
        app, library, do = self.app, self._library, self._do
        sure = [Answer("Cancel", app.pop), Answer("Delete it", partial(do, library.delete, filed))]
        confirm = Dialog(app, "DELETE THIS REPLAY?", _title(filed), sure)
        keep = "Stop keeping it" if filed.kept else "Keep it for good"
        rename = partial(do, library.rename, filed)
        answers = [
            Answer("Race its ghost", partial(do, lambda: routes.race(app, Replay(filed.path)))),
            Answer(keep, partial(do, library.keep, filed, not filed.kept)),
            Answer("Name it", lambda: app.replace(Naming(app, filed.name, rename))),
            Answer("Delete it", partial(app.replace, confirm)),
            Answer("Back", app.pop),
        ]
        app.push(Dialog(app, _title(filed), f"To share it, send this file: {filed.path}", answers))

    def _do(self, deed: Callable[..., object], *args: object) -> None:
        """Close the dialog that asked for it, and show the list as it is afterwards."""
        self.app.pop()
        try:
            deed(*args)
        except BadInput as error:
            self.app.say(str(error))
        self.resume()
