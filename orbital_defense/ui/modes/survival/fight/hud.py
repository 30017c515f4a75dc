"""The run's instruments: the wave, or the boss's hull and how to hurt it, and the build."""

from collections.abc import Mapping

from pygame import FRect

from orbital_defense.game.progress import BossState, RunState
from orbital_defense.game.run.bosses import PHASES
from orbital_defense.game.run.upgrades.ordnance import Slug
from orbital_defense.game.run.upgrades.supply import Patch, Salvage
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.palette import DANGER, FAINT, FUEL, INK, QUIET, dimmed, mix
from orbital_defense.ui.modes.survival.fight.bosses import can_wound
from orbital_defense.ui.modes.survival.icons import card_of, draw_icon, tint_of
from orbital_defense.ui.modes.survival.track import draw_track, wave_in_words

NEEDS_A_CHAIN = "Take a depot: only a chain of ×{} or more can wound it."

_ICON, _PITCH, _ACROSS, _MOST_ICONS = 25, 29, 7, 28
_LIT_TICKS = 40
_BAR_WIDTH, _MOST_CELLS = 300, 60


class RunHud(Hud):
    def __init__(self, usual: Hud) -> None:
        super().__init__(usual.title, usual.subtitle)
        self.goal = usual.goal
        self.worked: dict[str, int] = {}  # the tick at which each upgrade last did

    def boxes(self, frame: FRect, view: View, captions: bool) -> list[FRect]:
        score, title, *others = super().boxes(frame, view, captions)
        rows = -(-len(_build(view)) // _ACROSS)
        score.height = max(score.height, self._build_top + rows * _PITCH)
        title.inflate_ip(200 if BossState.of(view) else 0, 0)
        title.height = 68
        return [score, title, *others]

    @property
    def _build_top(self) -> float:
        return 86 if self.goal else 68

    def draw(self, canvas: Canvas, view: View, *, captions: bool) -> None:
        super().draw(canvas, view, captions=captions)
        if build := _build(view):
            score = super().boxes(canvas.rect, view, captions)[0]
            self._draw_build(canvas, (score.left + 3, score.top + self._build_top), view, build)

    def draw_title(self, canvas: Canvas, box: FRect, view: View) -> None:
        run, (x, y) = RunState.of(view), (box.centerx, box.top + 14)
        assert run
        if (boss := BossState.of(view)) and boss.health:
            _draw_boss(canvas, (x, y), view, boss)
            return
        canvas.text(wave_in_words(view, run.wave).upper(), (x, y), 17, INK, "centre", bold=True)
        draw_track(canvas, (x, y + 22), 16, view)
        canvas.text(self.subtitle.upper(), (x, y + 42), 13, QUIET, "centre", most=420)

    def _draw_build(self, canvas: Canvas, at: Point, view: View, build: tuple[str, ...]) -> None:
        def middle(place: int, corner: Point) -> Point:
            down, across = divmod(place, _ACROSS)
            return corner[0] + _PITCH * (across + 0.5), corner[1] + _PITCH * (down + 0.5)

        def paint(easel: Canvas) -> None:
            for place, name in enumerate(build):
                draw_icon(easel, name, middle(place, (0, 0)), _ICON, 0.85)

        for name, tick in self.worked.items():
            if 0 <= view.tick - tick < _LIT_TICKS and name in build:
                light = dimmed(tint_of(name), round(4 - 4 * (view.tick - tick) / _LIT_TICKS) / 4)
                canvas.glow(middle(build.index(name), at), _ICON, light)
        size = _PITCH * min(len(build), _ACROSS), _PITCH * -(-len(build) // _ACROSS)
        canvas.kept(FRect(at, size), paint, ("build", build))
        for name, share in _progress(view.defender.kit).items():
            if share and name in build:
                x, y = middle(build.index(name), at)
                bar = FRect(x - _ICON / 2, y + _ICON / 2, _ICON, 2)
                canvas.meter(bar, min(share, 1.0), tint_of(name))


def _build(view: View) -> tuple[str, ...]:
    return view.defender.build[:_MOST_ICONS]


def _progress(kit: Mapping[str, int]) -> dict[str, float]:
    """Of each upgrade that counts towards something."""
    return {
        "patch": kit.get("patch_parts", 0) / Patch.DEPOTS,
        "salvage": kit.get("salvage_parts", 0) / Salvage.KILLS,
        "slug": kit.get("slug_parts", 0) / Slug.DEPOTS,
    }


def phase_line(boss: BossState) -> str:
    return "".join(card_of(boss.id).phases[boss.phase - 1 : boss.phase])


def _draw_boss(canvas: Canvas, at: Point, view: View, boss: BossState) -> None:
    """A cell for each wound that it can take, with a gap where each phase begins."""
    (x, y), hurts = at, can_wound(view)
    canvas.text(card_of(boss.id).name.upper(), at, 17, INK, "centre", bold=True, most=_BAR_WIDTH)
    cells = min(boss.full_health, _MOST_CELLS)
    lit = -(-boss.health * cells // boss.full_health)

    def paint(easel: Canvas) -> None:
        pitch = (_BAR_WIDTH - 8 * (PHASES - 1)) / cells
        for cell in range(cells):
            later_phases = PHASES - 1 - (cells - 1 - cell) * PHASES // cells
            box = FRect(cell * pitch + 8 * later_phases, 0, pitch - 2, 10)
            if cell < lit:
                easel.block(box, DANGER if hurts else mix(DANGER, QUIET, 0.8))
            else:
                easel.block(box.inflate(0, -6), FAINT)

    canvas.kept(
        FRect(x - _BAR_WIDTH / 2, y + 15, _BAR_WIDTH, 10), paint, ("boss", cells, lit, hurts)
    )
    line, colour = (phase_line(boss), INK) if hurts else (NEEDS_A_CHAIN.format(boss.chain), FUEL)
    canvas.text(line, (x, y + 41), 15, colour, "centre", most=460)
