"""Setting any bot against any attacker."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from pygame import FRect

from orbital_defense.game.tuning import BREEDS, DIFFICULTIES
from orbital_defense.pilots.registry import DEFENDERS
from orbital_defense.store.attacker_assets import lore
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.modes import MODES
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.menus.levels import attackers_in_words
from orbital_defense.ui.widgets.buttons import Button, Choice, Widget, column
from orbital_defense.ui.widgets.menu import Menu


class Watch(Menu):
    heading = "Watch"

    def __init__(self, app: App) -> None:
        super().__init__(app)
        watched = [mode for mode, entry in MODES.items() if entry.watched]
        self._levels = [x for x in app.career.levels if x.level.mode in watched]
        endless = next((x for x in self._levels if not x.level.duration_s), self._levels[0])
        self.options = RunOptions(endless, bot="ace")

    def widgets(self, page: FRect) -> list[Widget]:
        options, listed = self.options, self.options.listed
        method = lore()[options.attacker].method if options.attacker else "The level chooses"
        rows: list[tuple[str, str, Sequence[object], Callable[[Any], str], str]] = [
            ("bot", "Defender", [*DEFENDERS], str, DEFENDERS[options.pilot]),
            ("attacker", "Attackers", (None, *BREEDS), attackers_in_words, method),
            ("listed", "Level", self._levels, lambda x: x.level.name, listed.level.briefing),
            ("difficulty", "Difficulty", [*DIFFICULTIES], str.title, ""),
        ]
        first, *boxes = column((page.left, page.top + 60), 460, 5, 46)
        start = partial(routes.start, self.app, listed, options)
        hint = "A bot's run is recorded, and sets no record."
        widgets: list[Widget] = [Button(first, "Start", start, hint=hint)]
        for box, (field, label, values, words, hint) in zip(boxes, rows, strict=True):
            now, choose = getattr(options, field), partial(self._set, field)
            widgets.append(Choice(box.move(0, 20), label, values, now, choose, words, hint=hint))
        return widgets

    def _set(self, field: str, value: Any) -> None:
        self.options = self.options._replace(**{field: value})
