"""The run's menu: a new, saved or daily run, and the tables of scores."""

from datetime import datetime
from functools import partial

from pygame import FRect

from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Outcome
from orbital_defense.match.modes.survival import daily_seed
from orbital_defense.match.rerun import Saved
from orbital_defense.store.levels import Listed
from orbital_defense.store.scores import Score, level_key
from orbital_defense.text import clock, grouped
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.career import first_edition
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import as_chosen
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.icons import draw_icon
from orbital_defense.ui.draw.palette import BATTERY, FAINT, INK, QUIET
from orbital_defense.ui.layers.run.track import draw_track, run_in
from orbital_defense.ui.menus.levels import choices
from orbital_defense.ui.modes.survival.debrief import day_of
from orbital_defense.ui.modes.survival.play import find_saved, in_words, resumed
from orbital_defense.ui.widgets.buttons import Button, Widget, column
from orbital_defense.ui.widgets.menu import Menu
from orbital_defense.ui.widgets.wording import FIRST_RULES, terms

_SIDE, _PLACES = 400, 10
_TERMS = 3  # choices, between the daily run's button and that of the first rules


class Survival(Menu):
    heading = "Survival"

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._listed = app.career.of_mode("survival")[0]
        self._tables: dict[tuple[str, str, int | None, int], list[Score]] = {}
        self._look_for_saved_runs()

    def _look_for_saved_runs(self) -> None:
        self._saved = find_saved(self.app, self._listed, daily=False)
        self._saved_daily = find_saved(self.app, self._listed, daily=True)

    @property
    def _daily_place(self) -> int:
        """The day's scores are shown while the button in this place has the focus."""
        return 2 if self._saved else 1

    def resume(self) -> None:
        """A run that has just been left takes the focus."""
        daily = self.focus == self._daily_place
        self._look_for_saved_runs()
        self.focus = self._daily_place if daily else 0

    def widgets(self, page: FRect) -> list[Widget]:
        ways_in = self._ways_in(column((page.left, page.top + 60), _SIDE, 3, 46))
        boxes = column((page.left, ways_in[-1].box.bottom + 20), _SIDE, _TERMS + 1, 46)
        widgets = [*ways_in, *choices(self.app, boxes)]
        if old := self._old_table():
            note = f"best {grouped(old[0].score)}"
            hint = "Your runs from before upgrades and bosses. They are ranked by themselves."
            box, label = boxes[-1].move(0, 14), f"Under the {FIRST_RULES}"
            widgets.append(Button(box, label, lambda: None, note=note, hint=hint, size=16))
        return widgets

    def _ways_in(self, boxes: list[FRect]) -> list[Widget]:
        app, listed, free = self.app, self._listed, iter(boxes)
        buttons: list[Widget] = []
        if saved := self._saved:
            go_on, hint = partial(self._continue, saved), in_words(saved)
            buttons.append(Button(next(free), "Continue", go_on, note=_wave(saved), hint=hint))
        start = partial(routes.start, app, listed, None)
        label = "New run" if saved else "Play"
        buttons.append(Button(next(free), label, start, hint=listed.level.briefing))
        seed = daily_seed()
        daily = as_chosen(listed, app.settings)._replace(seed=seed, daily=True, attacker=None)
        note, hint = day_of(seed), "The same waves and offers for everyone, until midnight UTC."
        if saved := self._saved_daily:
            note, hint = f"{day_of(saved.setup.seed)}  ·  {_wave(saved)}", in_words(saved)
        start = partial(routes.start, app, listed, daily)
        return [*buttons, Button(next(free), "Daily run", start, note=note, hint=hint)]

    def _continue(self, saved: Saved) -> None:
        self.app.push(resumed(self.app, self._listed, saved))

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
        if daily := self.focus == self._daily_place:
            title, scores = "today", self._table(self._listed, daily_seed())
        elif self.focus == self._daily_place + _TERMS + 1 and self._old_table():
            title, scores = f"under the {FIRST_RULES}", self._old_table()
        else:
            title, scores = "best runs", self._table(self._listed)
        box = self.scroll_box(page)
        if saved := self._saved_daily if daily else self._saved:
            _draw_saved(canvas, FRect(box.left, box.bottom - 88, _SIDE, 88), saved)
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
            won = "won" * (score.outcome is Outcome.WON)
            marks = terms(won, score.attacker, score.speed, "daily" * score.daily)
            canvas.text(marks, (box.left + 238, y), 14, QUIET, most=box.width - 350)
            when = f"{datetime.fromtimestamp(score.unix_s):%Y-%m-%d}"
            canvas.text(when, (box.right - 20, y), 14, QUIET, "right")


def _wave(saved: Saved) -> str:
    return f"after wave {run_in(saved.view).wave}"


def _draw_saved(canvas: Canvas, box: FRect, saved: Saved) -> None:
    view = saved.view
    canvas.panel(box)
    draw_track(canvas, (box.centerx, box.top + 24), 24, view)
    pitch = min(30.0, (box.width - 36) / max(len(view.defender.build), 1))
    for place, name in enumerate(view.defender.build):
        draw_icon(canvas, name, (box.left + 18 + pitch * (place + 0.5), box.top + 62), pitch - 3)


class Daily(Survival):
    """The run's menu, opened on the day's run."""

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self.focus = self._daily_place
