"""Setting any bot against any attacker."""

from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from orbital_defense.game.tuning import BREEDS, DIFFICULTIES
from orbital_defense.pilots.registry import DEFENDERS
from orbital_defense.ui import tips
from orbital_defense.ui.flight import Flight
from orbital_defense.ui.scenes.levels import ATTACKER_CHOICES
from orbital_defense.ui.scenes.menu import Menu
from orbital_defense.ui.scenes.play import Play
from orbital_defense.ui.widgets import Button, Choice, Widget, column

if TYPE_CHECKING:
    from orbital_defense.ui.app import App

_LAWS = (None, *BREEDS)


class Watch(Menu):
    heading = "Watch"

    def __init__(self, app: "App") -> None:
        super().__init__(app)
        levels = app.career.levels
        self._levels = [x for x in levels if x.level.mode in ("campaign", "survival")]
        self._chosen = {
            "Defender": list(DEFENDERS).index("ace"),
            "Attackers": 0,
            "Level": self._levels.index(app.career.of_mode("survival")[0]),
            "Difficulty": list(DIFFICULTIES).index("normal"),
        }

    @property
    def flight(self) -> Flight:
        bot, law, level, difficulty = self._chosen.values()
        listed = self._levels[level]
        return Flight(listed, list(DIFFICULTIES)[difficulty], _LAWS[law], bot=list(DEFENDERS)[bot])

    def widgets(self, page: FRect) -> list[Widget]:
        app, flight = self.app, self.flight
        method = tips.lore()[flight.attacker].method if flight.attacker else "The level chooses"
        menus = {
            "Defender": (list(DEFENDERS), DEFENDERS[flight.bot or ""]),
            "Attackers": (list(ATTACKER_CHOICES), method),
            "Level": ([listed.level.name for listed in self._levels], flight.listed.level.briefing),
            "Difficulty": ([name.title() for name in DIFFICULTIES], ""),
        }
        first, *boxes = column((page.left, page.top + 60), 460, 5, 46)
        hint = "A bot's run is recorded, and sets no record."
        widgets: list[Widget] = [
            Button(first, "Start", lambda: app.push(Play(app, flight)), hint=hint)
        ]
        for box, (name, (values, hint)) in zip(boxes, menus.items(), strict=True):
            choose = partial(self._chosen.__setitem__, name)
            widgets.append(
                Choice(box.move(0, 20), name, values, self._chosen[name], choose, hint=hint)
            )
        return widgets
