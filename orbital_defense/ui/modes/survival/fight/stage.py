"""Draws a run, in live play, the replay viewer and exports."""

from collections.abc import Callable, Mapping, Sequence

from pygame import FRect

from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.stage import Overlay, Stage
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.modes.survival.fight import banners
from orbital_defense.ui.modes.survival.fight.bosses import draw_bosses
from orbital_defense.ui.modes.survival.fight.gear import draw_gear
from orbital_defense.ui.modes.survival.fight.hud import RunHud
from orbital_defense.ui.modes.survival.fight.shocks import Shocks
from orbital_defense.ui.modes.survival.fight.working import at_work


class RunStage(Stage):
    def __init__(self, view: View, usual: Hud) -> None:
        self._run_hud = RunHud(usual)
        super().__init__(view, self._run_hud)
        self._shocks = Shocks(self.effects)
        self._banner = banners.opening(view)
        self._offered: tuple[str, ...] = ()  # before the present wave

    def see(self, view: View, minds: Mapping[int, Mind]) -> None:
        super().see(view, minds)
        self._offered = view.offers or self._offered
        if not self.calm:
            self._run_hud.worked |= dict.fromkeys(at_work(view), view.tick)
        for event in view.events:
            self._shocks.see(view, event)
            self._banner = banners.news(view, event) or self._banner

    def jump(
        self, view: View, minds: Mapping[int, Mind], view_at: Callable[[int], View] | None = None
    ) -> None:
        super().jump(view, minds, view_at)
        self._shocks.clear()
        self._banner, self._offered = banners.opening(view), view.offers
        began_tick = self._banner.from_tick
        if view_at and began_tick and view.tick - began_tick < banners.PICK_TICKS:
            self._offered = view_at(began_tick - 1).offers

    def advance(self, play_s: float, wall_s: float) -> None:
        super().advance(play_s, wall_s)
        self._shocks.advance(play_s)

    def draw(
        self,
        canvas: Canvas,
        blend: float = 1.0,
        overlays: Sequence[Overlay] = (),
        frame: FRect | None = None,
    ) -> None:
        super().draw(canvas, blend, [self._draw_under_craft, *overlays], frame)
        if self.hud and not (self.view.outcome or self.view.offers):
            banners.draw_pick(canvas, self.view, self._offered)
            banners.draw_banner(canvas, self._banner, self.view.tick)

    def _draw_under_craft(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        self._shocks.draw(canvas, moment)
        draw_gear(canvas, moment)
        draw_bosses(canvas, moment, labels if self.cues else None)
