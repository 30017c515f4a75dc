"""A ward in the window: its hull, its orbit, its name, its hunters and its debrief."""

import math
from contextlib import suppress
from functools import partial
from typing import ClassVar

import numpy as np
from pygame import FRect

from orbital_defense.errors import BadInput
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.level import Level
from orbital_defense.game.rules.ward import WardState, WardTable
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.store.level_checks import level_from
from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import plain
from orbital_defense.ui.draw import arcs, streaks
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.field import orbits_ahead
from orbital_defense.ui.draw.fight.hud import Dashboard, Readout, draw_pips
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.markers import in_view
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.reactions import Reaction
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, NIGHT, WARD, Colour, dimmed
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.play.trace import Story, Symbol
from orbital_defense.ui.sound.listener import Soundtrack

_LEAST_SIZE = 25.0
_MOST_SEGMENTS = 8
_GAP_DEGREES = 14
_MOST_HUNTERS = 8
_DASH_PITCH, _MOST_DASHES = 26.0, 40
_CLEAR_OF_HUNTER = 40.0
_BADGE_OFFSET = 25.0
_INTRODUCTION_PLAY_S = 10.0
_PIP = 22
_LONGEST_NAME = 14  # that a verdict has room for
_MOST_HITS = 400
_HIT = Symbol("ward hit", lambda canvas, at: draw_badge(canvas, at, 6))


class WardLayer(Layer):
    rank = 2
    draws = marks = (Kind.WARD,)
    reactions: ClassVar = {
        Happening.WARD_HIT: Reaction(
            "WARD HIT", DANGER, blast=240, stop_frames=5, shake=0.8, rumble=(0.7, 0.25)
        ),
        Happening.WARD_LOST: Reaction(blast=420),
        Happening.WARD_SAFE: Reaction("SAFE", BATTERY, ripple=300),
    }
    _name = WardTable().name.upper()

    def read_level(self, level: Level) -> None:
        self._name = _name_in(level).upper()

    def read_replay(self, replay: Replay) -> None:
        with suppress(BadInput):  # the replay can be watched all the same
            self.read_level(level_from(replay.level_tables()))

    def draw_field(self, canvas: Canvas, moment: Moment) -> None:
        """The ward's next orbit is brightest where the ward is going next."""
        view, row = moment.view, _row_of(moment.view)
        if row is not None and _hull_of(view)[0] and view.states[row, 3:5].any():
            points = moment.camera.points(orbits_ahead(view, [row], 121)[0])
            shades = [dimmed(WARD, 0.85 - 0.1 * shade) for shade in range(6)]
            canvas.sparks(points, shades, np.minimum(np.arange(len(points)) // 8, 5), 1.2)

    def annotate(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        """Words go with the badge at first, so that it is learnt, and always with captions."""
        view, row, inside = moment.view, _row_of(moment.view), in_view(moment)
        early = moment.play_s < _INTRODUCTION_PLAY_S
        if row is None or view.outcome or not (early or moment.captions):
            return
        if inside.collidepoint(at := moment.point(row)):
            words = f"GUARD THE {self._name}" if early else self._name
            labels.add("ward", at, _size(moment, row) * 1.2 + 12, [words], WARD)
        for hunter in _hunters(view, row)[:3]:
            if inside.collidepoint(at := moment.point(hunter)):
                key, words = view.roster.bodies[hunter].id, f"hunts the {self._name.lower()}"
                labels.add(key, at, 38 * moment.camera.craft_size, [words], WARD)

    def draw_body(self, canvas: Canvas, moment: Moment, row: int) -> None:
        hull, full = _hull_of(moment.view)
        if hull:
            turn = 0.4 + (0.0 if moment.still else 0.15 * moment.play_s)
            draw_ward(canvas, moment.point(row), _size(moment, row), hull, full, turn)

    def draw_cues(self, canvas: Canvas, moment: Moment) -> None:
        """Each hunter wears the ward's badge, and dashes run from it to the ward."""
        view, row, size = moment.view, _row_of(moment.view), moment.camera.craft_size
        if row is None or view.outcome:
            return
        ward, clear = complex(*moment.point(row)), _size(moment, row) * 1.2 + 16
        march = 0.0 if moment.still else moment.play_s * 1.5 % 1
        for hunter in _hunters(view, row)[:_MOST_HUNTERS]:
            x, y = moment.point(hunter)
            line = complex(x, y) - ward
            count = min(
                int((abs(line) - clear - _CLEAR_OF_HUNTER * size) / _DASH_PITCH), _MOST_DASHES
            )
            if count > 0:
                out, steps = line / abs(line), np.arange(count) + 1 - march
                light = 0.55 + 0.4 * np.exp(-steps / 8)
                heads = ward + out * (clear + _DASH_PITCH * (steps - 0.5))
                streaks.draw(canvas, heads, np.full(count, -16 * out), light, WARD, 2)
            corner = _BADGE_OFFSET * size * math.sqrt(2)
            draw_badge(canvas, (x - corner * 0.85, y - corner * 0.6), 10 * size)

    def badge(self, canvas: Canvas, view: View, marker: Point, prey: int) -> None:
        if (ward := WardState.of(view)) and prey == ward.id:
            draw_badge(canvas, (marker[0] - 14, marker[1] - 14), 8)

    def arrange(self, board: Dashboard, view: View) -> None:
        board.middle.append(Readout(260, 20, partial(self._draw_hull, *_hull_of(view))))

    def _draw_hull(self, hull: int, full: int, canvas: Canvas, box: FRect) -> None:
        colour, y = _hull_colour(hull, full), box.centery
        pips = _PIP * full if full <= _MOST_SEGMENTS else 0
        words = self._name if pips else f"{self._name}  {hull} / {full}"
        left = box.centerx - (canvas.width(words, 14, bold=True) + pips - 14) / 2
        draw_badge(canvas, (left - 15, y), 8)
        left += canvas.text(words, (left, y), 14, colour, bold=True) + 9
        if pips:
            draw_pips(canvas, FRect(left, y - 5, pips, 10), hull, full, colour)


def _name_in(level: Level) -> str:
    return plain((WardTable.of(level) or WardTable()).name)


def _row_of(view: View) -> int | None:
    ward = WardState.of(view)
    return view.roster.row.get(ward.id) if ward else None


def _hull_of(view: View) -> tuple[int, int]:
    """What is left of the ward's hull, and what it had at first."""
    ward, row = WardState.of(view), _row_of(view)
    return 0 if row is None else view.roster.bodies[row].hull, ward.full_hull if ward else 1


def _hull_colour(hull: int, full: int) -> Colour:
    return DANGER if hull < full and hull <= max(1, full / 3) else WARD


def _size(moment: Moment, row: int) -> float:
    camera = moment.camera
    return max(
        moment.view.roster.bodies[row].radius * camera.scale, _LEAST_SIZE * camera.craft_size
    )


def _hunters(view: View, ward_row: int) -> list[int]:
    """The rows of the attackers that hunt the ward."""
    return [row for row in view.roster.attackers if view.roster.prey_of(row) == ward_row]


def draw_ward(canvas: Canvas, at: Point, size: float, hull: int, full: int, turn: float) -> None:
    """The ward is drawn inside a ring that has a segment for each point of hull."""
    canvas.glow(at, min(size * 2.6, 200), dimmed(WARD, 0.4))
    canvas.shape("ward", at, size, WARD, turn)
    colour, radius = _hull_colour(hull, full), size * 1.2 + 6
    if full > _MOST_SEGMENTS:
        arcs.gauge(canvas, at, radius, (90, -269), hull / full, colour)
        return
    for number in range(full):
        start, end = (90 - 360 * edge // full for edge in (number, number + 1))
        degrees = start - _GAP_DEGREES // 2, end + _GAP_DEGREES // 2
        arcs.gauge(canvas, at, radius, degrees, float(number < hull), colour)


def draw_badge(canvas: Canvas, at: Point, radius: float) -> None:
    """An attacker wears this badge if it hunts the ward."""
    canvas.shape("disc", at, radius, NIGHT)
    canvas.shape("ward_badge", at, radius, WARD)


class WardSoundtrack(Soundtrack):
    carries = Happening.WARD_HIT, Happening.WARD_LOST


class WardStory(Story):
    rank = 2
    symbols: ClassVar = {Happening.WARD_HIT: _HIT}

    def __init__(self, level: Level) -> None:
        super().__init__(level)
        self._name = name if len(name := _name_in(level)) <= _LONGEST_NAME else "Ward"
        self._hits: list[complex] = []  # from the slot
        self._striker: Body | None = None

    def followed_row(self, view: View) -> int | None:
        return _row_of(view)

    def note(self, view: View, event: Event) -> None:
        if event.what is Happening.WARD_HIT:
            place = complex(*event.state[:2]) - complex(*view.slot[:2])
            self._hits, self._striker = [*self._hits[-_MOST_HITS:], place], event.body

    def verdict(self, view: View) -> tuple[str, Colour] | None:
        if not _hull_of(view)[0]:
            return f"{self._name.upper()} LOST", DANGER
        return (f"{self._name.upper()} SAFE", FUEL) if view.outcome is Outcome.WON else None

    def cause(self, view: View) -> str | None:
        (hull, full), by = _hull_of(view), self._striker
        if not hull:
            who = f"A {tuning.breed(by.law).name}" if by and by.kind is Kind.ATTACKER else "Debris"
            return f"{who} took the last of the ward's hull."
        if view.outcome is not Outcome.WON:
            return None
        hits = full - hull
        return f"The ward took {hits} hit{'s' * (hits > 1)}." if hits else "Nothing got through."

    def tip(self, view: View, summary: Summary, controls: Controls) -> str | None:
        """A player who lost with a dry tank needs the usual tip on fuel more."""
        won, lost = view.outcome is Outcome.WON, not _hull_of(view)[0]
        if not (summary.counts.get(Happening.WARD_HIT) if won else lost and view.own_fuel):
            return None
        if not view.defender.craft.laser_range:
            return "With no laser, only your own hull can stop what is heading for the ward."
        if self._striker and self._striker.kind is not Kind.ATTACKER:
            return "Rocks and wrecks hurt the ward too. Shoot those that drift towards it."
        how = f"Meet them early, and hold {controls.name('lock')}."
        if view.conditions.shields:
            how = "Wait far out on their path, and fire as they pass."
        return f"Those with the badge hunt the ward. {how}"

    def bonuses(self) -> dict[str, str]:
        return {Happening.WARD_SAFE: f"{self._name}'s hull left"}

    def draw_under_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        if self.path:
            points = (slot + np.array(self.path) * turn).view(float).reshape(-1, 2)
            canvas.dots(points[::3], dimmed(WARD, 0.3))
            canvas.shape("ward", tuple(points[-1]), 12, WARD, 0.4)

    def draw_over_path(self, canvas: Canvas, slot: complex, turn: complex) -> None:
        for spot in (slot + place * turn for place in self._hits):
            _HIT.draw(canvas, (spot.real, spot.imag))
