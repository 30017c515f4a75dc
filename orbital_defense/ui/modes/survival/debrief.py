"""After a run: how far it got, its build, and the line to share."""

from collections import Counter
from datetime import datetime

import pygame
from msgspec.structs import replace
from pygame import FRect

from orbital_defense.game.events import Happening
from orbital_defense.game.run.waves import ORBITS
from orbital_defense.game.tally import STATION
from orbital_defense.match.modes.survival import share_line
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.icons import card_of, draw_icon
from orbital_defense.ui.draw.palette import INK, NAMED, QUIET, Colour
from orbital_defense.ui.layers.run.track import draw_track, run_in, wave_in_words
from orbital_defense.ui.play import tips
from orbital_defense.ui.play.debrief import Debrief, Deed
from orbital_defense.ui.play.live import Play

_BOSSES, _REST = "bosses", "rest"
_SOURCES = {
    STATION: "Holding the slot",
    Happening.KILL: "Attackers destroyed",
    Happening.DODGE: "Late dodges",
    Happening.CLEARED: "Waves cleared",
    _BOSSES: "Bosses",
    Happening.VICTORY: "The win",
    _REST: "All else",
}
_PART_OF: dict[str, str] = {
    Happening.WOUND: _BOSSES,
    Happening.BOSS_DOWN: _BOSSES,
    Happening.END: Happening.VICTORY,
}
_NAMED_PICKS, _MOST_PICKS = 15, 40  # more than the first are shown by their icons alone


def day_of(seed: int) -> str:
    """The date of the daily run with this seed."""
    try:
        day = datetime.strptime(str(seed), "%Y%m%d")
    except ValueError:
        return f"seed {seed}"
    return f"{day.day} {day:%B}"


class RunDebrief(Debrief):
    def __init__(self, app: App, play: Play) -> None:
        super().__init__(app, play)
        self._run, self._header, self._whole = run_in(self._view), play.run.header, self._summary
        points = Counter[str]()
        for source, won in self._summary.points.items():
            points[source if source in _SOURCES else _PART_OF.get(source, _REST)] += won
        counts = {key: x for key, x in self._summary.counts.items() if key != Happening.VICTORY}
        self._summary = replace(self._summary, points=dict(points), counts=counts)
        if play.run.header.daily:
            self.focus = [deed.does for deed in self.deeds()].index(self._copy)

    def verdict(self) -> tuple[str, Colour]:
        return ("RUN WON", NAMED["gold"]) if self._won else super().verdict()

    def cause(self) -> str:
        view = self._view
        if not self._won:
            return super().cause()
        if view.defender.hull > 0 and view.defender.link > 0:
            return "You came home."
        return f"You flew on to wave {self._run.wave}."

    def tip(self) -> tuple[str, str]:
        if self._won or self._header.daily:  # the squares are not in the font
            return "SHARE", f"{share_line(self._header, self._view, brief=True)} …"
        return "TIP", tips.tip(self._view, self._whole, self._play.trace, self.app.controls)

    def sources(self) -> dict[str, str]:
        return _SOURCES

    def deeds(self) -> list[Deed]:
        retry, *others = super().deeds()
        return [retry, Deed("Copy result", self._copy, ("key:c", "pad:y")), *others]

    def _copy(self) -> None:
        try:
            pygame.scrap.put_text(share_line(self._header, self._view))
        except pygame.error as error:
            self.app.say(f"The result could not be copied: {error}.")
        else:
            self.app.say("The result is on the clipboard, to paste wherever you like.")

    def draw_story(self, canvas: Canvas, box: FRect) -> None:
        view, left = self._view, box.left + 20
        canvas.panel(box)
        heading = wave_in_words(self._run).upper()
        canvas.text(heading, (left, box.top + 28), 22, INK, bold=True)
        seed = self._header.seed
        terms = f"daily run, {day_of(seed)}" if self._header.daily else f"seed {seed}"
        canvas.text(terms.upper(), (box.right - 20, box.top + 28), 13, QUIET, "right", most=220)
        draw_track(canvas, (box.centerx, box.top + 68), (box.width - 32) / 15.2, view)
        route = [name for name in view.picks if name in ORBITS][-3:]
        shelf = FRect(left, box.top + 122, box.width - 40, box.height - 132 - 54 * bool(route))
        build = self._view.defender.build[:_MOST_PICKS]
        words = "YOUR BUILD" if build else "You fell before your first pick."
        canvas.text(words, (left, shelf.top - 12), 13, QUIET, bold=bool(build))
        _draw_picks(canvas, shelf, build)
        if route:
            canvas.text("YOUR ORBITS", (left, box.bottom - 56), 13, QUIET, bold=True)
            _draw_picks(canvas, FRect(left, box.bottom - 46, shelf.width, 38), tuple(route))


def _draw_picks(canvas: Canvas, box: FRect, names: tuple[str, ...]) -> None:
    across = 3 if len(names) <= _NAMED_PICKS else 10
    wide, high = box.width / across, min(48.0, box.height / max(1, -(-len(names) // across)))
    side = min(high - 6, 36)
    for place, name in enumerate(names):
        x, y = box.left + wide * (place % across), box.top + high * (place // across + 0.5)
        draw_icon(canvas, name, (x + side / 2, y), side)
        if across == 3:
            canvas.text(card_of(name).name, (x + side + 6, y), 14, INK, most=wide - side - 6)
