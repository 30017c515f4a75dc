"""After a run: where the score came from, how it went, and what to do next."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from pygame import FRect

from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import Level
from orbital_defense.game.tally import STATION, Summary
from orbital_defense.text import grouped
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.career import MEDALS, medal
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.icons import draw_medal
from orbital_defense.ui.draw.palette import (
    BATTERY,
    DANGER,
    FAINT,
    FUEL,
    INK,
    NAMED,
    OWN,
    QUIET,
    Colour,
)
from orbital_defense.ui.input.signals import Nav, Press, label
from orbital_defense.ui.play import plots, tips
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.widgets.buttons import Button, Widget, row
from orbital_defense.ui.widgets.menu import Menu
from orbital_defense.ui.widgets.wording import FIRST_RULES, flown_by, standing, terms

_SOURCES = {
    STATION: "Holding the slot",
    Happening.KILL: "Attackers shot",
    Happening.DODGE: "Late dodges",
    Happening.LURE: "Lured into debris",
    Happening.RUN_DRY: "Run dry",
    Happening.NEAR_MISS: "Near misses",
    Happening.DOCK: "Soft docks",
    Happening.SHOT: "Debris cleared",
}
_VERDICTS = {Outcome.WON: ("SURVIVED", FUEL), Outcome.STRANDED: ("STRANDED", BATTERY)}
_COUNTING_S = 0.9
_HANDS_OFF_S = 0.45  # the keys that fly also work menus, so they count only after a pause


def _sources(level: Level, summary: Summary) -> dict[str, str]:
    """The sources that the level can pay. A level under the first rules lists all of theirs."""
    foes, rocks = bool(level.attackers or level.waves), bool(level.debris or level.waves)
    can_pay: dict[str, bool] = {Happening.DODGE: foes and level.burst is not None}
    if level.format > 1:
        full_depots = any(depot.fuel is None for depot in level.depots)
        can_pay |= {
            Happening.KILL: foes and level.defender.laser,
            Happening.LURE: foes and rocks,
            Happening.RUN_DRY: foes,
            Happening.NEAR_MISS: foes or rocks,
            Happening.DOCK: bool(
                full_depots or level.tankers or (level.waves and level.waves.refill)
            ),
            Happening.SHOT: rocks and level.defender.laser,
        }
    return {
        source: words
        for source, words in _SOURCES.items()
        if can_pay.get(source, True) or source in summary.points
    }


class Deed(NamedTuple):
    """One of the debrief's buttons."""

    label: str
    does: Callable[[], object]
    signals: tuple[str, ...] = ()  # a key and a pad's button that do it too
    action: str = ""  # or else the player's own control that does


class Debrief(Menu):
    """A mode's own debrief overrides the public methods that follow `__init__`."""

    def __init__(self, app: App, play: Play) -> None:
        super().__init__(app)
        self._play, self._view = play, play.match.view
        self._summary = play.match.world.summary()
        self._won = self._view.outcome is Outcome.WON
        self._medal = medal(play.options.listed.level, self._summary.score if self._won else None)
        self._next_level = app.career.after(play.options.listed)
        self._bonuses: dict[str, str] = {Happening.END: "Hull left"}
        for story in play.trace.stories:
            self._bonuses |= story.bonuses()
        self._age_s = 0.0
        self._flying_until_s = _HANDS_OFF_S
        self.focus = int(self._won and self._next_level is not None)
        play.stage.hud, play.stage.cues = None, False

    @property
    def revealed(self) -> float:
        """The share of a path that has been drawn so far."""
        return 1.0 if self.app.settings.reduced_motion else min(1.0, self._age_s / _COUNTING_S)

    def verdict(self) -> tuple[str, Colour]:
        for story in self._play.trace.stories:
            if verdict := story.verdict(self._view):
                return verdict
        return _VERDICTS.get(self._view.outcome or Outcome.STOPPED, ("DESTROYED", DANGER))

    def cause(self) -> str:
        return tips.cause(self._view, self._play.trace)

    def terms(self) -> str:
        play, options = self._play, self._play.options
        notes = FIRST_RULES * play.first_rules, flown_by(options.pilot)
        return terms(options.difficulty, options.attacker, play.speed, *notes)

    def tip(self) -> tuple[str, str]:
        """The tip's heading and its line."""
        return "TIP", tips.tip(self._view, self._summary, self._play.trace, self.app.controls)

    def sources(self) -> dict[str, str]:
        """The rows of the score's table, by their keys in the summary's points."""
        sources = _sources(self._play.options.listed.level, self._summary)
        for story in self._play.trace.stories:
            sources |= story.sources()
        unpaid = {key for story in self._play.trace.stories for key in story.unpaid()}
        return {key: words for key, words in sources.items() if key not in unpaid} | self._bonuses

    def draw_story(self, canvas: Canvas, box: FRect) -> None:
        """The half of the page that is not the score."""
        upper = FRect(box.topleft, (box.width, box.height * 0.62))
        plots.draw_path(canvas, upper, self._play.trace, self._view, self.revealed)
        lower = FRect(box.left, upper.bottom + 12, box.width, box.bottom - upper.bottom - 12)
        plots.draw_fuel(canvas, lower, self._play.trace, self._view)

    def deeds(self) -> list[Deed]:
        """Every debrief has Watch and Leave after these buttons."""
        play, following = self._play, self._next_level
        deeds = [Deed("Retry", play.retry, action="retry")]
        if following:
            deeds.append(Deed("Next", lambda: play.go_on(following), ("key:n", "pad:y")))
        return deeds

    def leave(self) -> None:
        self.app.pop()

    def _all_deeds(self) -> list[Deed]:
        watch = partial(routes.open_run, self.app, self._play.filing)
        leave = Deed("Leave", self.leave, action="back")
        return [*self.deeds(), Deed("Watch", watch, ("key:v", "pad:x")), leave]

    def widgets(self, page: FRect) -> list[Widget]:
        controls, deeds, widgets = self.app.controls, self._all_deeds(), list[Widget]()
        boxes = row(FRect(page.left, page.bottom - 52, page.width, 42), len(deeds), 12)
        for box, (words, does, signals, action) in zip(boxes, deeds, strict=True):
            note = label(signals[controls.device == "pad"]) if signals else ""
            widgets.append(Button(box, words, does, note=controls.name(action) if action else note))
        return widgets

    def press(self, press: Press) -> None:
        action, deeds = None if press.nav else press.action, self._all_deeds()
        asked = [x for x in deeds if x.action == action or press.signal in x.signals]
        if asked:
            asked[0].does()
        elif press.action and press.nav is not Nav.BACK and self._age_s < self._flying_until_s:
            self._flying_until_s = self._age_s + _HANDS_OFF_S
        else:
            super().press(press)

    def update_behind(self, wall_s: float) -> None:
        before, self._age_s = self._age_s, self._age_s + wall_s
        self._play.stage.advance(wall_s, wall_s)
        if before < _COUNTING_S <= self._age_s and self._medal:
            self.app.speakers.cue("medal")
        elif self._age_s < _COUNTING_S and int(before * 14) != int(self._age_s * 14):
            self.app.speakers.cue("count")

    def draw_behind(self, canvas: Canvas) -> None:
        self._play.stage.draw(canvas)
        canvas.shade(0.36)

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        play, (verdict, colour) = self._play, self.verdict()
        wide = canvas.text(verdict, (page.left, page.top + 32), 38, colour, bold=True)
        at = page.left + wide + 20, page.top + 38
        wide += canvas.text(self.cause(), at, 17, most=page.width - wide - 150)
        options, room = play.options, page.width - wide - 40
        at = page.right, page.top + 22
        canvas.text(options.listed.level.name.upper(), at, 16, INK, "right", bold=True, most=room)
        canvas.text(
            self.terms().upper(), (page.right, page.top + 43), 13, QUIET, "right", most=room
        )

        body = FRect(page.left, page.top + 66, page.width, page.height - 186)
        left, right = row(body, 2, 12)
        self.draw_score(canvas, left)
        self.draw_story(canvas, right)

        box = FRect(page.left, body.bottom + 12, page.width, 44)
        canvas.panel(box)
        heading, tip = self.tip()
        wide = canvas.text(heading, (box.left + 16, box.centery), 14, OWN, bold=True) + 34
        canvas.text(tip, (box.left + wide, box.centery), 17, most=box.width - wide - 14)

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        """The buttons take the foot's place."""

    def draw_score(self, canvas: Canvas, box: FRect) -> None:
        summary, medals = self._summary, self._play.options.listed.level.medals
        counted = 1 - (1 - min(1.0, self._age_s / _COUNTING_S)) ** 3
        canvas.panel(box)
        left, right = box.left + 20, box.right - 20
        canvas.counter(grouped(round(summary.score * counted)), (left, box.top + 40), 46)
        place, good = standing(self._play.filing)
        canvas.text(place, (left + 2, box.top + 78), 15, BATTERY if good else QUIET, bold=good)
        if self._medal and counted == 1:
            draw_medal(canvas, self._medal, (right - 28, box.top + 40), 24)
            at = right - 28, box.top + 78
            canvas.text(self._medal.upper(), at, 15, NAMED[self._medal], "centre", bold=True)

        level = self._play.options.listed.level
        feats = [f"Bursts {summary.bursts}"] if level.burst else []
        feats += [f"Best chain ×{summary.best_chain}"] if level.chain else []
        sources = self.sources()
        pitch = min(30.0, (box.height - 176) / (len(sources) + bool(feats)))
        at = left, box.top + 116 + pitch * len(sources)
        canvas.text("  ·  ".join(feats), at, 16, BATTERY, bold=True)
        for number, (source, words) in enumerate(sources.items()):
            points, y = summary.points.get(source, 0), box.top + 116 + pitch * number
            colour = INK if points else FAINT
            times = summary.counts.get(source, 0) if source not in self._bonuses else 0
            canvas.text(f"{words}  ×{times}" if times else words, (left, y), 16, colour)
            canvas.text(grouped(points), (right, y), 16, colour, "right", bold=True)
            if points:
                wide = (box.width - 350) * points / max(summary.score, 1) * counted
                canvas.block(FRect(left + 210, y - 3, max(wide, 2), 7), OWN)
        boxes = row(FRect(left, box.bottom - 48, right - left, 28), 3)
        rungs = zip(MEDALS, medals or (), (0, *(medals or ())), boxes, strict=False)
        for name, least, below, cell in rungs:
            share = min(max((summary.score * counted - below) / max(least - below, 1), 0), 1)
            bar = FRect(cell.left, cell.bottom + 2, cell.width, 4)
            canvas.meter(bar, share, NAMED[name] if self._won else QUIET)
            earned = self._won and summary.score >= least
            draw_medal(canvas, name, (cell.left + 10, cell.centery), 9, earned=earned)
            at = cell.left + 26, cell.centery
            canvas.text(
                f"{name} {grouped(least)}", at, 14, INK if earned else QUIET, most=cell.width - 24
            )
