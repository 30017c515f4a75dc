"""A page for each attacker, with a live chase and the defenders that fly it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from pygame import FRect

from orbital_defense.game.command import Command
from orbital_defense.game.level import (
    LEVEL_FORMAT,
    Attacker,
    BurstTable,
    DefenderTable,
    Level,
    Setup,
    ShieldsTable,
)
from orbital_defense.game.tuning import BREEDS
from orbital_defense.game.view import View
from orbital_defense.pilots.answers import across
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.perception import direction, look
from orbital_defense.pilots.prompts import Move, prompts
from orbital_defense.store.attacker_assets import lore
from orbital_defense.ui.app.exhibition import Exhibition, Script
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, NIGHT, QUIET, dimmed, mix, of_law
from orbital_defense.ui.draw.sky.backdrop import backdrop
from orbital_defense.ui.widgets.buttons import Button, Widget, row
from orbital_defense.ui.widgets.menu import Menu

_LAWS = list(BREEDS)
_TEXT_WIDTH = 400
_SWARM = 24


def follow_prompts(view: View, minds: Mapping[int, Mind]) -> Command:
    """This pilot does as the screen's prompts say, with the lock key held throughout.

    It holds its fire at a swarm until it has burst, or there would be no split to see.
    """
    prompt = next((x for x in prompts(view, minds) if x.move is not Move.WAIT), None)
    if prompt is None or prompt.move is Move.BURST:
        waiting = bool(view.roster.swarm) and view.own_fuel == view.own_body.tank
        return Command(lock=not waiting, burst=prompt is not None)
    foe = next(seen for seen in look(view).attackers if seen.row == prompt.row)
    thrust = direction(foe.position)
    if prompt.move is not Move.CHARGE:
        thrust = across(view, foe)
    return Command((thrust.real, thrust.imag), lock=True)


def sit_and_fire(view: View, minds: Mapping[int, Mind]) -> Command:
    """This pilot aims by hand, since the lock would not fire on a shield."""
    for foe in look(view).attackers:
        if foe.distance <= view.defender.craft.laser_range:
            aim = direction(foe.position)
            return Command(aim=(aim.real, aim.imag))
    return Command()


def sit(view: View, minds: Mapping[int, Mind]) -> Command:
    return Command()


_PREY: dict[str | Script, str] = {
    follow_prompts: "the counter",
    sit_and_fire: "a defender who sits still and fires",
    sit: "a defender who holds fire",
}


def chase(law: str, turn: int) -> tuple[Setup, Script]:
    """The counter and its neglect take turns. Sitting and firing is the counter to a Hound."""
    side = 1 if turn // 2 % 2 == 0 else -1
    swarms = bool(BREEDS[law].brood)
    attacker = Attacker(
        strategy=law, count=_SWARM if swarms else 1, position=(240, side * 1150), velocity=(0, -0.4)
    )
    level = Level(
        format=LEVEL_FORMAT,
        name="Chase",
        duration_s=30,
        defender=DefenderTable(fuel=10),
        attackers=(attacker,),
        rings_m=(360,),
        shields=ShieldsTable(),
        burst=BurstTable(),
    )
    neglect = sit if law == "pd" or swarms else sit_and_fire
    return Setup("chase", level, attacker=law), neglect if turn % 2 else follow_prompts


@dataclass
class _Tab(Button):
    law: str
    open: bool

    def draw(self, canvas: Canvas, lit: float) -> None:
        Widget.draw(self, canvas, max(lit, 0.5 * self.open))
        box, colour = self.box, of_law(self.law)
        canvas.glow((box.left + 32, box.centery), 28, dimmed(colour, 0.4))
        canvas.shape(self.law, (box.left + 32, box.centery), 12, colour, math.pi / 2)
        canvas.text(
            self.label, (box.left + 58, box.centery), 18, INK if self.open else QUIET, bold=True
        )


class FieldGuide(Menu):
    heading = "Field guide"

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._open(_LAWS[0])

    def _open(self, law: str) -> None:
        self.law = law
        self.chase = Exhibition(
            self.app.settings_file, self.app.solver, partial(chase, law), captions=True
        )

    def widgets(self, page: FRect) -> list[Widget]:
        boxes = row(FRect(page.left, page.top + 60, page.width, 46), len(_LAWS))
        return [
            _Tab(box, BREEDS[law].name, partial(self._open, law), law, law == self.law)
            for box, law in zip(boxes, _LAWS, strict=True)
        ]

    def update_behind(self, wall_s: float) -> None:
        if self.focus < len(_LAWS) and _LAWS[self.focus] != self.law:
            self._open(_LAWS[self.focus])
        self.chase.update(wall_s)

    def draw_behind(self, canvas: Canvas) -> None:
        backdrop(canvas.surface.size).draw(canvas.surface, 0.0, 0.0, 1.19)
        canvas.shade(0.42)

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        entry, breed, colour = lore()[self.law], BREEDS[self.law], of_law(self.law)
        card = FRect(page.left, page.top + 118, _TEXT_WIDTH, page.height - 128)
        canvas.panel(card)
        left, wide = card.left + 20, card.width - 40
        canvas.text(
            entry.method, (left, card.top + 26), 17, mix(colour, INK, 0.2), bold=True, most=wide
        )
        facts = f"On normal: {breed.thrust:g}× your thrust, and a tank of {breed.tank:g} m/s"
        canvas.text(facts, (left, card.top + 50), 14, QUIET, most=wide)
        y = card.top + 72
        for name, text in (("TELL", entry.tell), ("COUNTER", entry.counter), ("LAW", entry.law)):
            canvas.text(name, (left, y + 12), 13, mix(colour, INK, 0.2), bold=True)
            y += 36 + canvas.paragraph(text, FRect(left, y + 23, wide, card.bottom - y - 28), 16)

        screen = FRect(card.right + 12, card.top, page.width - card.width - 12, card.height)
        canvas.panel(screen, fill=NIGHT)
        caption = FRect(screen.left, screen.top, 330, 34)
        self.chase.stage.reserved = [caption]
        self.chase.draw(canvas, screen.inflate(-4, -4), (0.5, 0.5), 1.0)
        canvas.text(
            f"Live: {_PREY[self.chase.defender]}", (caption.left + 14, caption.centery), 14, QUIET
        )

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        """The guide has no foot, since its page takes the room."""
