"""An open replay: any tick's view, in any order."""

import os
from bisect import bisect_left
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from msgspec import msgpack

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.game.bounds import FARTHEST
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.store.replay import frames
from orbital_defense.store.replay.frames import Damage, decoded
from orbital_defense.store.replay.header import ending_in, header_in
from orbital_defense.store.replay.migration import is_old, migrated
from orbital_defense.store.replay.minds import mind_at
from orbital_defense.store.replay.records import Outline, Stretch
from orbital_defense.store.replay.unpacking import HAPPENINGS, Unpacked
from orbital_defense.text import clock, plain

_STRETCHES_HELD = 3
_MOST_FALSE_ENDS = 3  # after stepping back over this many bad stretches, trust only the first


class Mark(NamedTuple):
    tick: int
    what: Happening  # one of `events.MARKED`


class PlottedPath(NamedTuple):
    """The first defender's place three times a second, from the first tick to the last."""

    ticks: Floats
    positions: Floats  # N×2
    slots: Floats  # N×2
    fuel: Floats


class Replay:
    """A replay reads its file once, and holds it compressed. It raises `BadInput` if none of the
    file will play.

    Ticks run from 0 to `ticks`, and one outside that range means the nearest end. If a stretch
    proves bad when it is first shown, the replay ends before it and `damage` says so.
    """

    summary: Summary

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self._outlines: list[Outline] = []
        self._held: dict[int, Unpacked] = {}
        self._level = b""
        self._fault: str | None = None
        with frames.opened(self.path) as file:
            stream = frames.frames(file)
            self._opening = next(stream)
            self.header = header_in(self._opening)
            ended = None
            try:
                for frame in stream:
                    if frame.tag == frames.LEVEL:
                        self._level = frame.payload
                    elif frame.tag == frames.STRETCH:
                        self._take(decoded(frame.payload, Outline))
                    elif frame.tag == frames.END:
                        self.header, ended = ending_in(frame, self.header)
            except Damage as damage:
                self._fault = str(damage)
            self._settle(ended)

    @property
    def has_fight(self) -> bool:
        """Whether the replay has views. One of a run that its prologue decided has none."""
        return bool(self._outlines)

    @property
    def ticks(self) -> int:
        return _end(self._outlines[-1]) if self._outlines else 0

    @property
    def damage(self) -> str | None:
        if self._fault is None:
            return None
        until = f"{clock(self.ticks / TICKS_PER_PLAY_S)} (tick {self.ticks})"
        return f"This replay is damaged or unfinished, and plays up to {until}: {self._fault}."

    def view_at(self, tick: int) -> View:
        unpacked, row = self._find(tick)
        return unpacked.views[row]

    def minds_at(self, tick: int) -> dict[int, Mind]:
        """Each attacker's mind, by id."""
        unpacked, row = self._find(tick)
        roster = unpacked.views[row].roster
        attackers = (roster.bodies[attacker] for attacker in roster.solo)
        samples = unpacked.stretch.minds
        return {body.id: mind_at(row, body, samples, unpacked.views) for body in attackers}

    def commands_from(self, tick: int) -> dict[int, Command]:
        """What each craft was told to do from this tick to the next, by id."""
        unpacked, row = self._find(tick + 1)
        return unpacked.commands(row - 1) if 0 <= tick < self.ticks else {}

    def pick_from(self, tick: int) -> str | None:
        """The offer that was taken from this tick to the next, if one was."""
        before, after = self.view_at(tick).picks, self.view_at(tick + 1).picks
        return after[-1] if len(after) > len(before) else None

    def stretches(self) -> list[bytes]:
        """The frames of all its play, for a recording that goes on from its end."""
        return [frames.framed(frames.STRETCH, msgpack.encode(x)) for x in self._outlines]

    def accels_from(self, tick: int) -> Floats:
        """What was applied from this tick to the next, in the rows of this tick's view."""
        unpacked, row = self._find(tick + 1)
        if 0 <= tick < self.ticks:
            return unpacked.onward_accels[row - 1]
        return np.zeros_like(self.view_at(tick).accels)

    @cached_property
    def marks(self) -> list[Mark]:
        return [
            Mark(outline.first_tick + row, HAPPENINGS[what])
            for outline in self._outlines
            for row, what in outline.marks
            if what in HAPPENINGS and row <= outline.ticks
        ]

    @cached_property
    def track(self) -> PlottedPath:
        stored = np.frombuffer(b"".join(outline.track for outline in self._outlines), "<f4")
        samples = stored.reshape(-1, 6)
        with np.errstate(invalid="ignore"):
            sound = samples[(np.abs(samples) <= FARTHEST).all(axis=1)].astype(float)
        return PlottedPath(sound[:, 0], sound[:, 1:3], sound[:, 3:5], sound[:, 5])

    def level_tables(self) -> dict[str, object]:
        """The level's keys, unchecked. Watching never needs them."""
        try:
            return decoded(frames.inflated(self._level), dict[str, object])
        except Damage as damage:
            raise BadInput(f"its level cannot be read: {damage}") from damage

    def _take(self, outline: Outline) -> None:
        if outline.first_tick != self.ticks or (self._outlines and not outline.ticks):
            raise Damage("a stretch is out of order")
        if not outline.track or len(outline.track) % 24:
            raise Damage("a stretch has a broken track")
        self._outlines.append(outline)

    def _settle(self, ended: Summary | None) -> None:
        """Find the summary: the one at the end of the file, or that of its last good stretch."""
        if self._outlines:
            self._unpacked(0)
            self.summary = self._find(self.ticks)[0].summary()
        elif not (ended and self.header.prologue):
            raise Damage(self._fault or "it holds no play")
        if ended and not self._fault:
            if ended.ticks == self.ticks or not self._outlines:
                self.summary = ended
            else:
                self._fault = "its last stretch is missing"

    def _find(self, tick: int) -> tuple[Unpacked, int]:
        if not self._outlines:
            raise BadInput(f"{plain(str(self.path))}: this run ended with no fight")
        false_ends = 0
        while True:
            tick = min(max(tick, 0), self.ticks)
            index = bisect_left(self._outlines, tick, key=_end)
            try:
                unpacked = self._unpacked(index)
            except Damage as damage:  # never the first stretch, which opening has checked
                false_ends += 1
                self._cut(index if false_ends <= _MOST_FALSE_ENDS else 1, damage)
                continue
            if false_ends:
                self.summary = unpacked.summary()
            return unpacked, tick - unpacked.first_tick

    def _unpacked(self, index: int) -> Unpacked:
        unpacked = self._held.pop(index, None)
        self._held[index] = unpacked or self._unpack(self._outlines[index])
        if len(self._held) > _STRETCHES_HELD:
            del self._held[next(iter(self._held))]
        return self._held[index]

    def _unpack(self, outline: Outline) -> Unpacked:
        content = frames.inflated(outline.stretch)
        if is_old(content):
            content = migrated(content, outline.ticks + 1, self._opening.payload)
        return Unpacked(outline, decoded(content, Stretch), self.header)

    def _cut(self, index: int, damage: Damage) -> None:
        del self._outlines[index:]
        self._fault = str(damage)
        for cached in ("marks", "track"):
            vars(self).pop(cached, None)


def _end(outline: Outline) -> int:
    return outline.first_tick + outline.ticks
