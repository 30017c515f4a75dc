"""A boss's hull over the fight, its banners, its fall, its music and its part of the debrief."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import ClassVar

from pygame import FRect

from orbital_defense.game.bodies import Body
from orbital_defense.game.bosses.boss import PHASES, BossState
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import Inbound, View
from orbital_defense.text import grouped
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.banners import Banner
from orbital_defense.ui.draw.fight.hud import Board, Readout
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import Figure, Moment, colour_of
from orbital_defense.ui.draw.fight.particles import Form
from orbital_defense.ui.draw.fight.reactions import Reaction
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FAINT, FUEL, INK, NAMED, QUIET, mix
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.layers.boss.tells import can_wound, draw_bosses
from orbital_defense.ui.modes.survival.icons import card_of
from orbital_defense.ui.play.story import Story
from orbital_defense.ui.sound.listener import CALM, Soundtrack

NEEDS_A_CHAIN = "Take a depot: only a chain of ×{} or more can wound it."

_ARRIVAL_TICKS, _NEWS_TICKS = ticks(4.5), ticks(2.4)
_BAR_WIDTH, _MOST_CELLS = 300, 60


class BossLayer(Layer):
    rank = 1
    sends_attackers = True
    reactions: ClassVar = {
        Happening.WOUND: Reaction("WOUNDED", BATTERY, blast=200, stop_frames=4, shake=0.75),
        Happening.REPEL: Reaction("UNHURT: NO CHAIN", shock=190),
        Happening.PHASE: Reaction(colour=NAMED["fire"], shock=700),
        Happening.BOSS_DOWN: Reaction(stop_frames=14, shake=1.2),
    }

    def jump(self, view: View, view_at: Callable[[int], View] | None) -> None:
        for event in view.events:
            if event.what is Happening.BOSS:
                self.react(view, event)

    def react(self, view: View, event: Event) -> None:
        effects, place, body = self.effects, complex(*event.state[:2]), event.body
        if event.what is Happening.KILL and body.boss:
            effects.shocks.add(place, 900, INK)
            effects.shocks.add(place, 600, colour_of(body))
            effects.particles.emit(Form.RING, (place, 0j), BATTERY, 110, 620, 1.4)
            effects.particles.emit(Form.SHARDS, (place, 0j), colour_of(body), 22, 460, 2.0)
            effects.dust.push(place, 1100, 12.0)
        if not (boss := BossState.of(view)):
            return
        if event.what is Happening.BOSS:
            effects.banner = announcement(boss.id, view.tick)
        elif event.what is Happening.PHASE:
            words = f"PHASE {boss.phase}", _phase_line(boss)
            effects.banner = Banner(*words, NAMED["fire"], view.tick, _NEWS_TICKS)
        elif event.what is Happening.BOSS_DOWN:
            words = f"{card_of(boss.id).name} is down".upper(), f"+{grouped(event.points)}"
            effects.banner = Banner(*words, BATTERY, view.tick, _NEWS_TICKS)

    def figure(self, body: Body | Inbound) -> Figure | None:
        if not body.boss:
            return None
        bulk = 1.2 + min(body.radius, 60) / 28 if isinstance(body, Body) else 1.0
        return Figure(body.boss.upper(), boss_shape(body.boss), bulk, runs_dry=False)

    def draw(self, canvas: Canvas, moment: Moment, labels: Labels | None) -> None:
        draw_bosses(canvas, moment, labels)

    def arrange(self, board: Board, view: View) -> None:
        if (boss := BossState.of(view)) and boss.health:
            board.middle[0] = Readout(460, 68, partial(_draw_health, view, boss))


class BossSoundtrack(Soundtrack):
    carries = Happening.TELL, Happening.PHASE

    def music(self, view: View) -> Mapping[str, float] | None:
        if not (boss := BossState.of(view)):
            return None
        return {f"boss_{boss.id}": 1.0, "boss_drums": (boss.phase - 1) / 2} if boss.health else CALM


class BossStory(Story):
    rank = 1

    def tip(self, view: View, summary: Summary, controls: Controls) -> str | None:
        return card_of(boss.id).line if (boss := BossState.of(view)) and boss.health else None

    def sources(self) -> dict[str, str]:
        return {Happening.WOUND: "Wounds dealt"}

    def bonuses(self) -> dict[str, str]:
        return {Happening.BOSS_DOWN: "Boss destroyed"}


def boss_shape(boss: str) -> str:
    return f"boss_{boss}"


def announcement(boss: str, tick: int) -> Banner:
    return Banner(card_of(boss).name.upper(), card_of(boss).line, DANGER, tick, _ARRIVAL_TICKS)


def _phase_line(boss: BossState) -> str:
    return "".join(card_of(boss.id).phases[boss.phase - 1 : boss.phase])


def _draw_health(view: View, boss: BossState, canvas: Canvas, box: FRect) -> None:
    """The bar has a cell for each wound that the boss can take, and a gap between phases."""
    x, y, hurts, name = box.centerx, box.top + 14, can_wound(view), card_of(boss.id).name
    canvas.text(name.upper(), (x, y), 17, INK, "centre", bold=True, most=_BAR_WIDTH)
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

    bar = FRect(x - _BAR_WIDTH / 2, y + 15, _BAR_WIDTH, 10)
    canvas.kept(bar, paint, ("boss", cells, lit, hurts))
    line, colour = (_phase_line(boss), INK) if hurts else (NEEDS_A_CHAIN.format(boss.chain), FUEL)
    canvas.text(line, (x, y + 41), 15, colour, "centre", most=460)
