"""Comparisons of a replay with its match run again, which name the first thing that differs."""

import msgspec
import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.events import MARKED
from orbital_defense.game.level import Level
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import RECORDED, DefenderState, View
from orbital_defense.game.world import World
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.store.replay.reader import Mark, Replay
from orbital_defense.store.scores import fingerprinted, level_key
from orbital_defense.text import plain

# Between keyframes a replay works these out for itself, so their last bits may differ. The
# final digest is exact.
_ROUNDING = 1e-9


def header_difference(replay: Replay, level: Level) -> str | None:
    """The first thing in which the header is not that of `level`, the one inside the replay. That
    level may have been shipped only since."""
    header, name = replay.header, replay.header.level_id
    keys = level_key(name, level), fingerprinted(name, level, replay.level_tables())
    agreements = {
        "key": header.level_key in keys,
        "name": header.level_name == plain(level.name),
        "mode": header.mode == level.mode,
    }
    return next((what for what, agrees in agreements.items() if not agrees), None)


class Overview:
    """The scrub bar's marks and the plotted path, which are stored apart from the ticks."""

    def __init__(self, replay: Replay) -> None:
        self._marks, self._marks_seen = replay.marks, 0
        self._samples, self._samples_seen = np.column_stack(replay.track).tolist(), 0

    def difference(self, live: View) -> str | None:
        """What differs at this tick. Call it for each tick in turn."""
        marks = [Mark(live.tick, event.what) for event in live.events if event.what in MARKED]
        first, self._marks_seen = self._marks_seen, self._marks_seen + len(marks)
        if [x for x in self._marks[first : self._marks_seen + 1] if x.tick <= live.tick] != marks:
            return "marks"
        for sample in self._samples[self._samples_seen : self._samples_seen + 3]:
            if sample[0] <= live.tick:
                self._samples_seen += 1
                true = live.tick, *live.states[0, :2], *live.slot[:2], live.fuel[0]
                if not np.allclose(sample, true, rtol=1e-6, atol=1e-6):  # it is in float32
                    return "plotted path"
        return None

    @property
    def left_over(self) -> str | None:
        """What is stored for after the last tick."""
        return "plotted path" if self._samples_seen < len(self._samples) else None


def difference(world: World, replay: Replay) -> str | None:
    """The first thing in which the world's present tick is not the replay's."""
    live, stored = world.view, replay.view_at(world.tick)
    if what := _view_difference(live, stored):
        return what
    if world.tick < replay.ticks:
        return "outcome" if world.outcome else None
    # Only a finished file's summary has the mode's part in it.
    mode, fight = mode_of(replay.header.mode, replay.header.prologue), world.summary()
    return summary_difference(fight if replay.damage else mode.settle(fight), replay.summary)


def _view_difference(live: View, stored: View) -> str | None:
    if live.tick != stored.tick:
        return "length"
    if live.picks != stored.picks:
        return "picks"
    if live.conditions != stored.conditions:
        return "conditions"
    if live.roster.bodies != stored.roster.bodies:
        return "objects"
    if not _near(live.accels, stored.accels):
        return "thrust"
    if not (_near(live.states, stored.states) and _near(live.slot, stored.slot)):
        return "positions"
    if any(abs(fuel - stored.fuel[key]) > _ROUNDING for key, fuel in live.fuel.items()):
        return "fuel"
    if live.events != stored.events:
        return "events"
    named = [(name, getattr(live, name), getattr(stored, name)) for name in (*RECORDED, "outcome")]
    if live.defenders != stored.defenders:
        for own, shown in zip(live.defenders, stored.defenders, strict=True):
            named += zip(DefenderState._fields, own, shown, strict=True)
    if live.rules != stored.rules:
        names = live.rules.keys() | stored.rules.keys()
        named += [(x, live.rules.get(x, ...), stored.rules.get(x, ...)) for x in sorted(names)]
    return next((name for name, own, shown in named if own != shown), None)


def summary_difference(live: Summary, stored: Summary) -> str | None:
    """The first key that differs. One that is newer than the stored summary has its default."""
    for field in msgspec.structs.fields(Summary):
        value = getattr(stored, field.name)
        if value != getattr(live, field.name) and (field.required or value != field.default):
            return field.name
    return None


def _near(live: Floats, stored: Floats) -> bool:
    return bool(np.abs(live - stored).max() <= _ROUNDING)
