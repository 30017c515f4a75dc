"""The words over live play: a level's briefing and the controls, or a lesson's present line."""

import re

from pygame import FRect

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.level import LessonStep, Setup
from orbital_defense.game.tuning import RIVAL, breed
from orbital_defense.game.view import View
from orbital_defense.game.world import World
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.draw.palette import EDGE, FAINT, FUEL, INK, OWN
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.widgets.buttons import draw_prompts

_BRIEFING_PLAY_S, _PROMPTS_PLAY_S = 7.0, 12.0
_TOP = 84
_LOST_M = 1100.0
_LOST = "You are a long way out. Hold {guide} to fly back, or press {retry} to start again."
_DRY = "Your tank is dry. Wait for the tanker, or press {retry} to start again."


def spoken(line: str, controls: Controls) -> str:
    """The line with each {action} replaced by the player's own key. Other braces stay."""
    known = {*controls.bindings(), "thrust"}
    return re.sub(
        r"\{(\w+)\}", lambda x: f"[{controls.name(x[1])}]" if x[1] in known else x[0], line
    )


def draw_coaching(
    canvas: Canvas, stage: Stage, world: World, controls: Controls, *, flying: bool
) -> list[FRect]:
    """Draw the lesson's line or the briefing, and return the room that it took."""
    lesson, play_s = world.lesson, world.tick / TICKS_PER_PLAY_S
    if world.outcome:
        return []
    if lesson.step:
        box = draw_line(
            canvas, spoken(_line(lesson.step, world.view), controls), stage.drop, 1.0, 10
        )
        strip = FRect(box.left + 10, box.bottom - 13, box.width - 20, 3)
        draw_steps(canvas, strip, len(lesson.steps), lesson.passed, lesson.progress)
        return [box]

    if flying and play_s < _PROMPTS_PLAY_S:
        actions = [("thrust", "thrust"), ("guide", "return")]
        actions[1:1] = [("lock", "laser")] if world.view.defender.craft.laser_range else []
        actions[1:1] = [("burst", "burst")] if world.view.own_body.burst else []
        prompts = [(controls.name(action), does) for action, does in actions]
        at = canvas.rect.centerx + 52, canvas.rect.bottom - 36
        draw_prompts(canvas, prompts, at, "centre", min(1.0, _PROMPTS_PLAY_S - play_s), backed=True)
    if play_s < _BRIEFING_PLAY_S and (briefing := _briefing(world.setup, stage)):
        return [draw_line(canvas, briefing, stage.drop, min(1.0, 2 * (_BRIEFING_PLAY_S - play_s)))]
    return []


def _briefing(setup: Setup, stage: Stage) -> str:
    """The level's own briefing may describe attackers that the player has replaced."""
    level, law = setup.level, setup.attacker
    as_written = not level.waves and all(x.strategy == law for x in level.attackers)
    if law is None or (as_written and not any(x.sends_attackers for x in stage.layers)):
        return level.briefing
    if law == RIVAL:
        return "Your own pilot flies every attacker here."
    return f"Every attacker here is a {breed(law).name}."


def _line(step: LessonStep, view: View) -> str:
    """The step's own line, unless the learner needs help before they can go on."""
    # From below the slot the drift is forwards, so waiting to fall behind would never end.
    drifting = step.until == "coast" or (step.until == "fall_behind" and view.from_slot[0] > 0)
    if not view.own_fuel and view.roster.rows_of(Kind.TANKER) and not drifting:
        return _DRY
    return _LOST if view.slot_range > _LOST_M and not drifting else step.say


def draw_line(
    canvas: Canvas, text: str, drop: float, alpha: float = 1.0, foot: float = 0.0
) -> FRect:
    lines = canvas.lines(text, 18, min(canvas.rect.width - 120, 940))[:4]
    wide = max(canvas.width(line, 18) for line in lines) + 44
    box = FRect(canvas.rect.centerx - wide / 2, _TOP + drop, wide, 16 + 24 * len(lines) + foot)
    canvas.panel(box, EDGE, alpha=alpha)
    for number, line in enumerate(lines):
        canvas.text(line, (box.centerx, box.top + 20 + 24 * number), 18, INK, "centre", alpha=alpha)
    return box


def draw_steps(canvas: Canvas, strip: FRect, steps: int, passed: int, progress: float) -> None:
    """Each step has a bar. `progress` is the share of the present step that is done."""
    pitch = min(54.0, strip.width / max(steps, 1))
    for number in range(steps):
        left = strip.centerx + (number - steps / 2) * pitch + 3
        bar = FRect(left, strip.top, pitch - 6, strip.height)
        if number == passed:
            canvas.meter(bar, progress, OWN)
        else:
            canvas.block(bar, FUEL if number < passed else FAINT)
