"""Setting a scene: a small level, a defender who follows a script, and what happened."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np

from orbital_defense.game.clock import ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.level import Attacker, Debris, DefenderTable, Depot, Entry, Setup
from orbital_defense.game.rulebook import WholeLevel
from orbital_defense.game.tuning import ENTRY_RANGE
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.orbit import mean_motion

N = mean_motion(500e3)
CLOSE_PASS = Path(__file__).parent / "fixtures" / "close-pass.toml"

UP, DOWN = Command((1.0, 0.0)), Command((-1.0, 0.0))
AHEAD, BACK = Command((0.0, 1.0)), Command((0.0, -1.0))
LOCK, BURST = Command(lock=True), Command(burst=True)

CHASE_OVER = (Happening.HIT, Happening.KILL, Happening.RUN_DRY)

Script = Command | Callable[[View], Command]


def planar(x=0.0, y=0.0, vx=0.0, vy=0.0):
    """A six-vector in the orbit plane."""
    return np.array([x, y, 0, vx, vy, 0], dtype=float)


def distance(view, row=1):
    """Metres from the defender to this row."""
    return float(np.linalg.norm(view.states[row, :2] - view.states[0, :2]))


def with_own(view, **fields):
    """The view with these fields of its one defender changed."""
    return view._replace(defenders=(view.defender._replace(**fields),))


def with_state(view, state):
    """The view with this state of one of its rules."""
    return view._replace(rules={**view.rules, state.rule: state})


def heading(degrees):
    """Full thrust: 0° is up and 90° is along-track."""
    return Command((math.cos(math.radians(degrees)), math.sin(math.radians(degrees))))


def rock(x, y, vx=0.0, vy=0.0, size="small", **keys):
    """Debris. At rest with x = 0 it shares the slot's orbit, and so stays where it is put."""
    return Debris(position=(x, y), velocity=(vx, vy), size=size, **keys)


def depot(x, y, vx=0.0, vy=0.0, **keys):
    return Depot(position=(x, y), velocity=(vx, vy), **keys)


def tanker(x, y, vx=0.0, vy=0.0, **keys):
    return Entry(position=(x, y), velocity=(vx, vy), **keys)


def attacker(law, x, y, vx=0.0, vy=0.0, **keys):
    return Attacker(strategy=law, position=(x, y), velocity=(vx, vy), **keys)


def entering(law, x, side=1, **keys):
    """An attacker as the game itself sends one: off the screen, on a circular orbit."""
    return attacker(law, x, side * ENTRY_RANGE, 0.0, -1.5 * N * x, **keys)


def level_of(*entries, format=1, **keys):
    own = {key: keys.pop(key) for key in DefenderTable.__struct_fields__ if key in keys}
    groups = {"debris": Debris, "depots": Depot, "tankers": Entry, "attackers": Attacker}
    return WholeLevel(
        format=format,
        name="Scene",
        defender=DefenderTable(**own),
        **{key: tuple(e for e in entries if type(e) is kind) for key, kind in groups.items()},
        **keys,
    )


class Scene:
    """A real match. Keywords other than these are the level's, or its defender's."""

    def __init__(self, *entries, difficulty="normal", seed=0, start=None, **keys):
        self.match = Match(Setup("scene", level_of(*entries, **keys), difficulty, None, seed))
        if start is not None:  # a level always starts the defender at rest at the origin
            world = self.match.world
            world.sky.states = np.vstack((start, world.sky.states[1:]))
            world.view = world.view._replace(states=world.sky.states)
        self.views = [self.match.view]

    @property
    def view(self) -> View:
        return self.views[-1]

    @property
    def mind(self):
        """The oldest attacker's, or None."""
        return next(iter(self.match.minds().values()), None)

    def pilot(self, name) -> Script:
        return self.match.defender(name).command

    def step(self, script: Script = COAST, times=1):
        for _ in range(times):
            self.views.append(self.match.step(script(self.view) if callable(script) else script))
        return self

    def play(self, play_s, script: Script = COAST, until=None):
        """Stops early at the match's end, or when `until` (a test, or happenings) is met."""
        if until is not None and not callable(until):
            wanted = {until} if isinstance(until, Happening) else set(until)

            def until(view):
                return any(event.what in wanted for event in view.events)

        for _ in range(ticks(play_s)):
            if self.view.outcome:
                break
            self.step(script)
            if until and until(self.view):
                break
        return self

    def chase(self, script: Script = COAST, play_s=30):
        """Play until an attacker hits, dies or runs dry. Returns which, or None."""
        self.play(play_s, script, until=CHASE_OVER)
        return next((event.what for event in self.view.events if event.what in CHASE_OVER), None)

    def minds(self, script: Script = COAST, play_s=30):
        """Like `chase`, but returns each view in which the attacker steered, with its mind."""
        seen = []

        def note(view):
            seen.append((self.views[-2], self.mind))
            return any(event.what in CHASE_OVER for event in view.events)

        self.play(play_s, script, until=note)
        return seen

    def events(self, what: Happening) -> list[Event]:
        return [event for view in self.views for event in view.events if event.what is what]

    def ticks_of(self, what: Happening) -> list[int]:
        return [view.tick for view in self.views for event in view.events if event.what is what]

    def count(self, what: Happening) -> int:
        return len(self.ticks_of(what))
