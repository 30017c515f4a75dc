"""Words across the top of a fight: the pick just made, the wave or boss to come, a new phase."""

from typing import NamedTuple

from pygame import FRect

from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.progress import BossState, RunState
from orbital_defense.game.view import View
from orbital_defense.text import grouped
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import BATTERY, DANGER, EDGE, INK, NAMED, OWN, QUIET, Colour
from orbital_defense.ui.modes.survival.fight.hud import phase_line
from orbital_defense.ui.modes.survival.icons import card_of, draw_icon, tint_of
from orbital_defense.ui.widgets.buttons import row

PICK_TICKS = ticks(2.8)  # it has gone by the time that the first attacker is near

_BOSS_TICKS, _NEWS_TICKS, _FADE_TICKS = ticks(4.5), ticks(2.4), ticks(0.35)
_TOP = 162  # under the briefing of a run's first wave


class Banner(NamedTuple):
    headline: str
    line: str
    colour: Colour
    from_tick: int
    life_ticks: int


def opening(view: View) -> Banner:
    """That of the present wave."""
    run = RunState.of(view)
    assert run
    card = card_of(run.theme)
    colour, life_ticks = (DANGER, _BOSS_TICKS) if card.kind == "boss" else (OWN, PICK_TICKS)
    return Banner(card.name.upper(), card.line, colour, run.began_tick, life_ticks)


def news(view: View, event: Event) -> Banner | None:
    if event.what is Happening.WAVE:
        return opening(view)
    if not (boss := BossState.of(view)):
        return None
    if event.what is Happening.PHASE:
        return Banner(
            f"PHASE {boss.phase}", phase_line(boss), NAMED["fire"], view.tick, _NEWS_TICKS
        )
    if event.what is Happening.BOSS_DOWN:
        headline = f"{card_of(boss.id).name} is down".upper()
        return Banner(headline, f"+{grouped(event.points)}", BATTERY, view.tick, _NEWS_TICKS)
    return None


def draw_banner(canvas: Canvas, banner: Banner, tick: int) -> None:
    alpha = _presence(tick - banner.from_tick, banner.life_ticks)
    if alpha <= 0:
        return
    x, colour = canvas.rect.centerx, banner.colour
    wide = canvas.text(banner.headline, (x, _TOP), 34, colour, "centre", bold=True, alpha=alpha)
    for left in (x - wide / 2 - 18 - 90 * alpha, x + wide / 2 + 18):
        canvas.block(FRect(left, _TOP, 90 * alpha, 2), colour)
    canvas.text(banner.line, (x, _TOP + 32), 18, INK, "centre", alpha=alpha, most=940)


def draw_pick(canvas: Canvas, view: View, offers: tuple[str, ...]) -> None:
    """The offers before this wave, with the one that was taken lit."""
    run = RunState.of(view)
    assert run
    alpha = _presence(view.tick - run.began_tick, PICK_TICKS)
    if alpha <= 0 or not (offers := offers[:3]):
        return
    strip = FRect(0, 0, 186 * len(offers), 38).move_to(center=(canvas.rect.centerx, 110))
    for box, name in zip(row(strip, len(offers)), offers, strict=True):
        taken = view.picks[-1:] == (name,)
        share = alpha * (1.0 if taken else 0.55)
        canvas.panel(box, tint_of(name) if taken else EDGE, alpha=share)
        draw_icon(canvas, name, (box.left + 23, box.centery), 28, share)
        at, colour = (box.left + 44, box.centery), INK if taken else QUIET
        canvas.text(card_of(name).name, at, 15, colour, bold=taken, alpha=share, most=130)


def _presence(age_ticks: int, life_ticks: int) -> float:
    return min(1.0, (age_ticks + 6) / _FADE_TICKS * 2, (life_ticks - age_ticks) / _FADE_TICKS)
