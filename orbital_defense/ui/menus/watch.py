"""Setting any bot against any attacker."""

from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from orbital_defense.game.tuning import BREEDS, DIFFICULTIES
from orbital_defense.pilots.registry import DEFENDERS
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.modes import MODES
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.menus.levels import ATTACKER_CHOICES
from orbital_defense.ui.menus.lore import lore
from orbital_defense.ui.widgets.buttons import Button, Choice, Widget, column
from orbital_defense.ui.widgets.menu import Menu

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App

_LAWS = (None, *BREEDS)


class Watch(Menu):
    heading = "Watch"

    def __init__(self, app: "App") -> None:
        super().__init__(app)
        levels = [x for x in app.career.levels if x.level.mode in MODES]
        self._levels = [x for x in levels if MODES[x.level.mode].watched]
        self._chosen = {
            "Defender": list(DEFENDERS).index("ace"),
            "Attackers": 0,
            "Level": next((n for n, x in enumerate(self._levels) if not x.level.duration_s), 0),
            "Difficulty": list(DIFFICULTIES).index("normal"),
        }

    @property
    def options(self) -> RunOptions:
        bot, law, level, difficulty = self._chosen.values()
        listed = self._levels[level]
        return RunOptions(
            listed, list(DIFFICULTIES)[difficulty], _LAWS[law], bot=list(DEFENDERS)[bot]
        )

    def widgets(self, page: FRect) -> list[Widget]:
        app, options = self.app, self.options
        method = lore()[options.attacker].method if options.attacker else "The level chooses"
        menus = {
            "Defender": (list(DEFENDERS), DEFENDERS[options.pilot]),
            "Attackers": (list(ATTACKER_CHOICES), method),
            "Level": (
                [listed.level.name for listed in self._levels],
                options.listed.level.briefing,
            ),
            "Difficulty": ([name.title() for name in DIFFICULTIES], ""),
        }
        first, *boxes = column((page.left, page.top + 60), 460, 5, 46)
        hint = "A bot's run is recorded, and sets no record."
        widgets: list[Widget] = [
            Button(first, "Start", lambda: routes.start(app, options.listed, options), hint=hint)
        ]
        for box, (name, (values, hint)) in zip(boxes, menus.items(), strict=True):
            choose = partial(self._chosen.__setitem__, name)
            widgets.append(
                Choice(box.move(0, 20), name, values, self._chosen[name], choose, hint=hint)
            )
        return widgets
