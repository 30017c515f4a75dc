"""Recording a scene, and taking a replay's file apart."""

import io
import math
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import msgspec

from orbital_defense.game.command import COAST, Command
from orbital_defense.game.level import RelativeOrbit, Setup
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.match.run import Run
from orbital_defense.store.replay import frames
from orbital_defense.store.replay.columns import column, spread
from orbital_defense.store.replay.records import Outline, Stretch
from tests.scenes import attacker, depot, level_of, rock, tanker

FORMAT_1 = Path(__file__).parent / "fixtures" / "replay-format-1.odr"


def busy_setup(law=None):
    """Every law, kind and sort of change within seven seconds, about a slot that moves."""
    level = level_of(
        rock(0, 150, size="large"),
        rock(0, -90, vy=0.6),
        depot(0, 10, at_s=4),
        tanker(300, 900),
        attacker("pd", 0, -420),
        attacker("nash", 200, 1400),
        attacker("gutman", -300, 1500, fuel=2),
        attacker("hybrid", 0, -1500, at_s=1),
        attacker("adaptive", 400, -1300, at_s=3),
        attacker("learned", -900, -2500, at_s=5),
        fuel=1.5,
        hull=9,
        duration_s=7.1,
        slot=RelativeOrbit(a_e=80),
    )
    return Setup("busy", level, "hard", law, 7)


def busy_hands(view):
    """Circles until the tank is dry, and fires locked, aimed and not at all in turn."""
    thrust = 0.7 * math.cos(view.tick / 9), 0.7 * math.sin(view.tick / 9)
    turn = view.tick // 70 % 3
    return Command(thrust, aim=(0.1, 1.0) if turn == 1 else None, lock=turn == 0)


class Live:
    """A match as it was flown and recorded. Each list is indexed by tick."""

    def __init__(self, setup, hands=busy_hands, most_ticks=10_000):
        match = Match(setup)
        self.views, self.minds, self.commands = [match.view], [{}], []
        with TemporaryDirectory() as folder:
            path = Path(folder) / "live.odr"
            with Recorder(match, path, "script") as recorder:
                while not match.view.outcome and match.view.tick < most_ticks:
                    self.views.append(match.step(hands(match.view)))
                    self.minds.append(match.minds())
                    self.commands.append(match.commands)
                    recorder.add(match)
            self.content = path.read_bytes()
        self.summary = match.world.summary()


@cache
def busy():
    return Live(busy_setup())


def saved(folder, content):
    path = folder / "saved.odr"
    path.write_bytes(content)
    return path


def facts(view):
    """A view in a form that `==` can compare."""
    arrays = {name: getattr(view, name).tolist() for name in ("states", "accels", "slot")}
    return view._replace(roster=view.roster.bodies, **arrays)


def quiet_setup(play_s=0.1, level_id="quiet", difficulty="normal"):
    """Sitting still scores three points a tick. With no `play_s` it is endless."""
    return Setup(level_id, level_of(duration_s=play_s), difficulty)


def fly(scores, setup, ticks=10_000, command=COAST, **options):
    """A player's run, flown but not finished."""
    match = Match(setup)
    run = Run(match, scores, **options)
    while not match.view.outcome and match.view.tick < ticks:
        match.step(command)
        run.add(match)
    return run


def frames_of(content):
    return list(frames.frames(io.BytesIO(content[len(frames.PREAMBLE) :])))


def file_of(parts):
    return frames.PREAMBLE + b"".join(frames.framed(*part) for part in parts)


def edited(content, index, edit):
    """The file after `edit` has changed one frame's record in place, with its checksum made good.

    A stretch is given as a `Stretch`, and any other frame as plain dicts.
    """
    parts = frames_of(content)
    tag, payload = parts[index]
    if tag == frames.STRETCH:
        whole = msgspec.msgpack.decode(payload, type=Outline)
        record = msgspec.msgpack.decode(frames.inflated(whole.stretch), type=Stretch)
        edit(record)
        whole.stretch = frames.squeezed(record)
    else:
        whole = msgspec.msgpack.decode(frames.inflated(payload) if tag == frames.LEVEL else payload)
        edit(whole)
    encode = frames.squeezed if tag == frames.LEVEL else msgspec.msgpack.encode
    parts[index] = tag, encode(whole)
    return file_of(parts)


def rewrite(columns, name, change, rows=101):
    """Pass each row and value of a stretch's column through `change`."""
    values = spread(columns[name], Any, rows) if name in columns else [None] * rows
    columns[name] = column([change(row, value) for row, value in enumerate(values)])
