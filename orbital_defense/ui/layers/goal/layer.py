"""A goal in a fight: its line and its bar, at the top."""

import math
from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from pygame import FRect

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Happening
from orbital_defense.game.goals.goal import GoalState, speed_bonus
from orbital_defense.game.view import View
from orbital_defense.text import clock, grouped, plain
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.hud import Dashboard, Readout
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.reactions import Reaction
from orbital_defense.ui.draw.goal_words import words_of
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, INK, NAMED, QUIET
from orbital_defense.ui.layers.goal.cargo import CARGO, draw_cargo, draw_salvage
from orbital_defense.ui.layers.goal.gates import draw_gates

_BAR_WIDTH = 300
_MOST_MARKERS = 3
_FEW_TO_SPARE, _NONE_TO_SPARE = 3, ("NONE TO SPARE", DANGER)


class GoalLayer(Layer):
    """The goal takes the title's place. A boss's bar, of higher rank, takes the goal's in turn."""

    reactions: ClassVar = {
        Happening.ONE_MORE: Reaction("ONE MORE", BATTERY),
        Happening.GOAL_MET: Reaction("FOR SPEED", BATTERY, ripple=400),
        Happening.GATE: Reaction("", FUEL, ripple=170, stop_frames=2),
        Happening.GATE_SHUT: Reaction("CLOSED", DANGER, shock=200),
        Happening.HOOK: Reaction("HOOKED", CARGO, ripple=110, stop_frames=2, shake=0.2),
        Happening.SNAP: Reaction("LINE SNAPPED", DANGER, shock=120, shake=0.4),
        Happening.DELIVERY: Reaction("DELIVERED", CARGO, ripple=260, stop_frames=3),
        Happening.CARGO_LOST: Reaction("CARGO LOST", DANGER, blast=240, shake=0.5),
    }
    draws = (Kind.GATE, Kind.CARGO)

    def marked(self, view: View) -> Sequence[int]:
        """Only the next gate has a marker, and only a few cargoes, when none is on the line."""
        goal = GoalState.of(view)
        if not (goal and goal.due_tick) or goal.line or view.outcome:
            return ()
        cargo = view.roster.rows_of(Kind.CARGO)
        nearest = sorted(cargo, key=lambda row: math.hypot(*view.relative(row)[:2]))
        return *view.roster.rows_of(Kind.GATE)[:1], *nearest[:_MOST_MARKERS]

    def draw(self, canvas: Canvas, moment: Moment, labels: Labels | None) -> None:
        if (goal := GoalState.of(moment.view)) and goal.due_tick:
            (draw_salvage if goal.ring else draw_gates)(canvas, moment, goal, labels)

    def draw_body(self, canvas: Canvas, moment: Moment, row: int) -> None:
        """Gates have been drawn already, under everything that flies through them."""
        if moment.view.roster.bodies[row].kind is Kind.CARGO:
            draw_cargo(canvas, moment, row)

    def arrange(self, board: Dashboard, view: View) -> None:
        if goal := GoalState.of(view):
            board.middle[0] = Readout(340, 58, partial(_draw_progress, view, goal, board))


def filled(line: str, goal: GoalState, view: View) -> str:
    """A line of `goals.toml`, with the goal's figures in it."""
    return line.format(
        done=goal.done,
        needed=goal.needed,
        left=goal.needed - goal.done,
        next=min(goal.done + 1, goal.needed),
        time=clock(view.tick // TICKS_PER_PLAY_S),
    )


def _draw_progress(
    view: View, goal: GoalState, board: Dashboard, canvas: Canvas, box: FRect
) -> None:
    words, (x, y) = words_of(goal.kind), box.midtop
    line = filled(words.line, goal, view)
    if goal.title:
        figures = (
            f"{goal.done} / {goal.needed}" if goal.par_ticks else f"{goal.needed - goal.done} s"
        )
        line = f"{plain(goal.title).upper()}  ·  {figures}"
    if goal.par_ticks and goal.done == goal.needed:
        line = words.won or "GOAL MET"
    canvas.text(line, (x, y + 13), 18, INK, "centre", bold=True, most=box.width + 60)
    end = view.conditions.duration_ticks
    share = view.tick / end if end and not goal.par_ticks else goal.done / goal.needed
    bar = FRect(x - _BAR_WIDTH / 2, y + 28, _BAR_WIDTH, 6)
    canvas.meter(bar, min(share, 1.0), NAMED[words.colour])
    if goal.spare <= _FEW_TO_SPARE and not view.outcome:
        warning, colour = (f"{goal.spare} TO SPARE", BATTERY) if goal.spare else _NONE_TO_SPARE
        canvas.text(warning, (bar.right + 10, bar.centery), 13, colour, bold=True)
    notes = [board.hud.subtitle.upper()]
    if goal.par_ticks:  # it falls once a second, so that it can be read
        tick = view.tick if view.outcome else view.tick - view.tick % TICKS_PER_PLAY_S
        notes.append(f"SPEED BONUS {grouped(speed_bonus(goal.par_ticks, tick))}")
    canvas.text("  ·  ".join(filter(None, notes)), (x, y + 47), 13, QUIET, "centre", most=420)
