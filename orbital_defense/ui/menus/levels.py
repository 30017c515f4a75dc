"""Choosing a level, with the difficulty and the attackers' law."""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from pygame import FRect

from orbital_defense.game.level import Level
from orbital_defense.game.planets import EARTH
from orbital_defense.game.rules.goal import GoalTable, goal_of
from orbital_defense.game.tuning import BREEDS, DIFFICULTIES
from orbital_defense.match.setup import MIXED
from orbital_defense.store.levels import Listed, own_levels_folder
from orbital_defense.text import clock, grouped
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.career import MEDALS, first_edition, medal
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.modes import MAIN, MODES
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.goal_words import words_of
from orbital_defense.ui.draw.icons import draw_medal
from orbital_defense.ui.draw.palette import FUEL, INK, OWN, QUIET, of_law
from orbital_defense.ui.draw.sky.backdrop import backdrop
from orbital_defense.ui.draw.sky.look import look_of
from orbital_defense.ui.menus.options import setting
from orbital_defense.ui.widgets.buttons import OFF_ON, Button, Widget, column
from orbital_defense.ui.widgets.menu import Menu
from orbital_defense.ui.widgets.wording import FIRST_RULES

_SIDE = 400  # the width of the right-hand column


def attackers_in_words(law: str | None) -> str:
    return f"All {BREEDS[law].name}s" if law in BREEDS else "As designed"


def choices(app: App, boxes: list[FRect]) -> list[Widget]:
    """Makes the choices of difficulty, attackers and ghost, which are saved as they change."""
    difficulty = setting(app, boxes[0], "difficulty", [*DIFFICULTIES], str.title)
    attacker = setting(app, boxes[1], "attacker", (MIXED, *BREEDS), attackers_in_words)
    attacker.colour = INK if app.settings.attacker == MIXED else of_law(app.settings.attacker)
    ghost = setting(app, boxes[2], "ghost", OFF_ON, lambda on: "Your best run" if on else "Off")
    return [difficulty, attacker, ghost]


class OldWin(NamedTuple):
    """An old win is the best under the first rules, with the medal that it earned then."""

    score: int
    medal: str | None


@dataclass
class LevelRow(Button):
    listed: Listed
    number: str
    best: int | None
    old: OldWin | None

    def draw(self, canvas: Canvas, lit: float) -> None:
        Widget.draw(self, canvas, lit)
        box, level, y = self.box, self.listed.level, self.box.centery
        canvas.text(self.number, (box.left + 16, y), 15, OWN if lit > 0.5 else QUIET, bold=True)
        left = box.left + 26 + max(22, canvas.width(self.number, 15, bold=True))
        right = self._draw_old(canvas, self.old) if self.old else box.right - 190
        left += canvas.text(self.label, (left, y), 18, INK, bold=True, most=right - left) + 14
        tags = _tags(level).upper()
        if canvas.width(tags, 13) < right - left:
            canvas.text(tags, (left, y + 1), 13, QUIET)
        laws = [law for law in BREEDS if any(a.strategy == law for a in level.attackers)]
        for place, law in enumerate(laws[-3:]):
            canvas.shape(law, (box.right - 132 - 23 * place, y), 8, of_law(law), math.pi / 2)
        if won := medal(level, self.best):
            draw_medal(canvas, won, (box.right - 22, y), 9)
        if self.best is not None and level.steps:
            canvas.text("passed", (box.right - 16, y), 15, FUEL, "right")
        elif self.best is not None:
            canvas.text(grouped(self.best), (box.right - 42, y), 15, QUIET, "right")

    def _draw_old(self, canvas: Canvas, old: OldWin) -> float:
        """Returns where the room for the name now ends."""
        lesson, y = bool(self.listed.level.steps), self.box.centery
        right = self.box.right - (152 if lesson else 212)
        if old.medal:
            draw_medal(canvas, old.medal, (right + 12, y), 6)
        words = f"{FIRST_RULES}: {'passed' if lesson else grouped(old.score)}"
        return right - canvas.text(words, (right, y), 13, QUIET, "right") - 8


class LevelList(Menu):
    """This menu lists one mode's levels. The player's own follow the shipped ones."""

    mode: str
    list_margin = _SIDE + 24

    def __init__(self, app: App) -> None:
        super().__init__(app)
        career, self._own_terms = app.career, MODES[self.mode].own_terms
        career.look_for_levels()
        self.levels = career.of_mode(self.mode)
        own = [listed for listed in career.levels if not listed.shipped]
        self.levels += [x for x in own if self.mode == _listed_under(x.level)]
        self.focus = self.shown = self.levels.index(career.up_next(self.mode))

    def draw_behind(self, canvas: Canvas) -> None:
        if self.levels[self.shown].level.body == EARTH:
            super().draw_behind(canvas)
        else:
            self.draw_world(canvas)

    def draw_world(self, canvas: Canvas) -> None:
        """Draws the sky of the level that is shown."""
        sky = backdrop(canvas.surface.size, self.levels[self.shown].level.body)
        sky.draw(canvas.surface, 0.0, -1.22, 1.19)
        canvas.shade(0.42)

    def widgets(self, page: FRect) -> list[Widget]:
        box, app = self.scroll_box(page), self.app
        self.shown = self.focus if self.focus < len(self.levels) else self.shown
        boxes = column(box.topleft, box.width, len(self.levels), 44)
        rows: list[Widget] = [
            LevelRow(
                cell,
                listed.level.name,
                partial(routes.start, app, listed, None),
                listed,
                f"{number:02}" if listed.shipped else "YOURS",
                self._best(listed),
                old := self._old_win(listed),
                scrolls=True,
                hint=_hint(listed, old),
            )
            for number, (cell, listed) in enumerate(zip(boxes, self.levels, strict=True), 1)
        ]
        if self._own_terms:
            return rows
        return rows + choices(app, column((page.right - _SIDE, box.bottom - 120), _SIDE, 3))

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        listed, box = self.levels[self.shown], self.scroll_box(page)
        level, best = listed.level, self._best(listed)
        high = 214 if self._own_terms else box.height - 132
        card = FRect(page.right - _SIDE, box.top, _SIDE, high)
        canvas.panel(card)
        left, wide = card.left + 20, card.width - 40
        canvas.text(level.name, (left, card.top + 30), 24, INK, bold=True, most=wide)
        facts = self.facts(level) + ["no laser"] * (not level.defender.laser)
        canvas.text("  ·  ".join(facts), (left, card.top + 58), 14, QUIET, most=wide)
        foot = 106 if level.medals else 10
        room = FRect(left, card.top + 80, wide, high - 84 - foot)
        used = canvas.paragraph(level.briefing, room, 17)
        self.draw_picture(canvas, FRect(left, room.top + used, wide, room.height - used), level)
        for place, (name, least) in enumerate(zip(MEDALS, level.medals or (), strict=False)):
            y, earned = card.bottom - 28 - 29 * place, best is not None and best >= least
            draw_medal(canvas, name, (left + 10, y), 9, earned=earned)
            canvas.text(
                name.title() + "  ·  earned" * earned, (left + 32, y), 15, INK if earned else QUIET
            )
            canvas.text(
                grouped(least), (left + wide, y), 15, INK if earned else QUIET, "right", bold=True
            )

    def draw_picture(self, canvas: Canvas, box: FRect, level: Level) -> None:
        """A mode may draw in any room that is left under the briefing."""

    def facts(self, level: Level) -> list[str]:
        """Returns the facts for the line under a level's name."""
        kind = goal_of(level)
        aimed = level.steps or kind
        length = [clock(level.duration_s)] if level.duration_s else ["endless"] * (not aimed)
        return [
            *([words_of(kind).name] if kind else []),
            *length,
            f"{look_of(level.body).name}, {grouped(round(level.orbit_km))} km",
            tank_in_words(level),
        ]

    def _best(self, listed: Listed) -> int | None:
        difficulty = None if self._own_terms else self.app.settings.difficulty
        return self.app.career.best_win(listed, difficulty)

    def _old_win(self, listed: Listed) -> OldWin | None:
        first = first_edition(listed.id)
        if first is None or (score := self._best(first)) is None:
            return None
        return OldWin(score, medal(first.level, score))


class Campaign(LevelList):
    heading, mode = "Campaign", MAIN


def tank_in_words(level: Level) -> str:
    return f"tank {level.defender.fuel:g} m/s"


def _tags(level: Level) -> str:
    """The world and the goal, of a level that has other than the Earth or that sets a goal."""
    goal = GoalTable.of(level)
    if not goal and level.body == EARTH:
        return ""
    kind = goal_of(level)
    return "  ·  ".join([look_of(level.body).name, *([words_of(kind).name] if kind else [])])


def _listed_under(own: Level) -> str:
    return own.mode if own.mode in MODES and MODES[own.mode].lists_own_levels else MAIN


def _hint(listed: Listed, old: OldWin | None) -> str:
    if old is None:
        return "" if listed.shipped else f"Your levels are in {own_levels_folder()}"
    if listed.level.steps:
        return f"You passed this under the {FIRST_RULES}, before shields and the burst."
    won = f"{old.medal} with {grouped(old.score)}" if old.medal else f"with {grouped(old.score)}"
    return f"You won {won} under the {FIRST_RULES}, before shields and the burst."
