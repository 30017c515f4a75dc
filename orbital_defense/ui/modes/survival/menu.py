"""The endless mode's front door: its score table, and the day's sky."""

from datetime import datetime
from typing import TYPE_CHECKING

from pygame import FRect

from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.match.modes.survival.daily import daily_seed
from orbital_defense.store.levels import Listed
from orbital_defense.store.scores import Score, level_key
from orbital_defense.text import clock, grouped
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.career import first_edition
from orbital_defense.ui.app.run_options import as_chosen
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import BATTERY, FAINT, INK, QUIET
from orbital_defense.ui.menus.levels import choices
from orbital_defense.ui.widgets.buttons import Button, Widget, column
from orbital_defense.ui.widgets.menu import Menu
from orbital_defense.ui.widgets.wording import FIRST_RULES, terms

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App

_SIDE, _PLACES = 400, 10
_DAILY, _OLD = 1, 5  # their places among the widgets


class Survival(Menu):
    heading = "Survival"

    def __init__(self, app: "App") -> None:
        super().__init__(app)
        self._listed = app.career.of_mode("survival")[0]
        self._tables: dict[tuple[str, str, int | None, int], list[Score]] = {}

    def widgets(self, page: FRect) -> list[Widget]:
        app, listed = self.app, self._listed
        boxes = column((page.left, page.top + 60), _SIDE, 7, 46)
        daily = as_chosen(listed, app.settings)._replace(
            seed=daily_seed(), daily=True, attacker=None
        )
        day = datetime.strptime(str(daily.seed), "%Y%m%d")
        widgets: list[Widget] = [
            Button(
                boxes[0],
                "Play",
                lambda: routes.start(app, listed, None),
                hint=listed.level.briefing,
            ),
            Button(
                boxes[_DAILY],
                "Daily run",
                lambda: routes.start(app, listed, daily),
                note=f"{day.day} {day:%B}",
                hint="The same waves for everyone, until midnight UTC.",
            ),
            *choices(app, [box.move(0, -26) for box in boxes[3:6]]),
        ]
        if old := self._old_table():
            note = f"best {grouped(old[0].score)}"
            hint = "Your runs from before shields and the burst. They are ranked by themselves."
            # It has only to take the focus, for its table to be shown.
            label = f"Under the {FIRST_RULES}"
            widgets.append(Button(boxes[6], label, lambda: None, note=note, hint=hint, size=16))
        return widgets

    def _table(self, listed: Listed, seed: int | None = None) -> list[Score]:
        career, difficulty = self.app.career, self.app.settings.difficulty
        key = level_key(listed.id, listed.level)
        asked = key, difficulty, seed, career.runs_filed
        if asked not in self._tables:
            self._tables[asked] = career.scores.top(key, difficulty, _PLACES, seed)
        return self._tables[asked]

    def _old_table(self) -> list[Score]:
        first = first_edition(self._listed.id)
        return self._table(first) if first else []

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        if self.focus == _DAILY:
            title, scores = "today", self._table(self._listed, daily_seed())
        elif self.focus == _OLD and self._old_table():
            title, scores = f"under the {FIRST_RULES}", self._old_table()
        else:
            title, scores = "best runs", self._table(self._listed)
        box = self.scroll_box(page)
        box = FRect(box.left + _SIDE + 24, box.top, box.width - _SIDE - 24, box.height)
        canvas.panel(box)
        heading = f"{title}  ·  {self.app.settings.difficulty}".upper()
        canvas.text(heading, (box.left + 20, box.top + 24), 14, QUIET, bold=True)
        pitch = (box.height - 56) / _PLACES
        for place in range(_PLACES):
            y = box.top + 44 + pitch * (place + 0.5)
            canvas.text(
                str(place + 1), (box.left + 38, y), 16, QUIET if scores[place:] else FAINT, "right"
            )
            if place >= len(scores):
                canvas.text("—", (box.left + 150, y), 16, FAINT, "right")
                continue
            score = scores[place]
            colour = INK if place else BATTERY
            canvas.text(grouped(score.score), (box.left + 150, y), 19, colour, "right", bold=True)
            canvas.text(
                clock(score.ticks / TICKS_PER_PLAY_S), (box.left + 216, y), 16, INK, "right"
            )
            marks = terms("daily" * score.daily, score.attacker, score.speed)
            canvas.text(marks, (box.left + 238, y), 14, QUIET, most=box.width - 350)
            when = f"{datetime.fromtimestamp(score.unix_s):%Y-%m-%d}"
            canvas.text(when, (box.right - 20, y), 14, QUIET, "right")


class Daily(Survival):
    """The same screen, opened on the day's run."""

    def __init__(self, app: "App") -> None:
        super().__init__(app)
        self.focus = _DAILY
