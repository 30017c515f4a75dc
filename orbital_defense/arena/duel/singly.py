"""Chases flown one at a time as full matches, for the built-in defenders that need a whole view."""

from contextlib import closing

import numpy as np
from msgspec.structs import fields

from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.testbed.contact import Sweep, adrift
from orbital_defense.arena.testbed.flight import Results, values
from orbital_defense.arena.testbed.starts import Starts
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.arena.testbed.trails import MOST_POINTS, Trail
from orbital_defense.arrays import Floats
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import COAST
from orbital_defense.game.events import Happening
from orbital_defense.game.level import LEVEL_FORMAT, Attacker, DefenderTable, Level, Setup
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.setup import law_and_rival
from orbital_defense.orbit.cw import Step


def beyond_a_match(terms: Terms) -> list[str]:
    """The options in these terms that a full match cannot fly."""
    testbed = (field for field in fields(Terms) if not field.required)
    return [field.name for field in testbed if getattr(terms, field.name) != field.default]


def chase_singly(
    attacker: str | Bot, defender: str | Bot, terms: Terms, starts: Starts
) -> tuple[Results, list[Trail]]:
    rows, trails = [], []
    for run, seed in enumerate(starts.seeds.tolist()):
        ending, spent, path = _chase(attacker, defender, terms, starts.craft[:, 1, run], seed)
        rows.append((ending, len(path) - 1, *spent, *_closest(path, terms.radius)))
        points = np.linspace(0, len(path) - 1, min(len(path), MOST_POINTS)).astype(int)
        trails.append(Trail(path[points, :3], np.zeros((3, 0)), np.zeros(3), len(path) - 1, ending))
    columns = [np.array(column) for column in zip(*rows, strict=True)]
    none = np.full(len(rows), np.nan)
    return Results._make((*columns, none, none, values(terms, starts))), trails


def level_for(terms: Terms, start: Floats) -> Level:
    x, y, _, vx, vy, _ = start.tolist()
    foe = Attacker(position=(x, y), velocity=(vx, vy), thrust=terms.thrust, fuel=terms.fuel)
    return Level(
        format=LEVEL_FORMAT,
        name="Duel",
        altitude_km=terms.altitude_km,
        duration_s=terms.limit_play_s,
        defender=DefenderTable(fuel=terms.defender_fuel, laser=False),
        attackers=(foe,),
    )


def _chase(
    attacker: str | Bot, defender: str | Bot, terms: Terms, start: Floats, seed: int
) -> tuple[Ending, tuple[float, float], Floats]:
    """The chase's ending, each side's delta-v, and the states (tick × 6 × craft)."""
    law, rival = law_and_rival(attacker)
    setup = Setup("duel", level_for(terms, start), attacker=law, seed=seed)
    with closing(Match(setup, rival, reuse=True)) as match:
        world, pilot = match.world, match.defender(defender)
        # A duel has neither of the rules that are there for a player's sake: an attacker's
        # harmless first moments, and stranding.
        foe = world.sky.roster.bodies[1]
        world.sky.replace(1, foe._replace(armed_tick=0))
        full_link, path, fuel = world.defenders[0].link, [match.view.states[:2]], terms.fuel
        step, ending = Step(terms.n, TICK_ORBIT_S), None
        while ending is None:
            view = match.step(pilot.command(match.view))
            world.defenders[0].link = full_link
            if foe.id in view.roster.row:
                path.append(view.states[:2])
                fuel = view.fuel.get(foe.id, 0.0)
            else:  # a craft that is destroyed takes its state and its fuel gauge with it
                accel = np.array([*match.commands.get(foe.id, COAST).thrust, 0]) * foe.max_accel
                wanted = float(np.linalg.norm(accel)) * TICK_ORBIT_S
                accel *= fuel / max(wanted, fuel, 1e-30)
                path.append(np.vstack((view.states[:1], step(path[-1][1:], accel[None]))))
                fuel = max(0.0, fuel - wanted)
            ending = _ending(terms, view, foe.id, fuel)
        match.close(ending.name.lower())
        return ending, (terms.fuel - fuel, world.tally.delta_v), np.array(path).swapaxes(1, 2)


def _ending(terms: Terms, view: View, foe: int, fuel: float) -> Ending | None:
    if any(event.what is Happening.HIT for event in view.events):
        return Ending.CAPTURE
    if view.outcome or foe not in view.roster.row:
        return Ending.TIME_UP if fuel else Ending.RUN_DRY
    if fuel:
        return None
    offset = view.states[view.roster.row[foe]] - view.states[0]
    left = np.array([(terms.last_tick - view.tick) * TICK_ORBIT_S])
    return Ending.RUN_DRY if adrift(terms.n, offset[:, None], terms.radius, left)[0] else None


def _closest(path: Floats, radius: float) -> tuple[float, float]:
    """The closest approach up to any capture, and the speed there."""
    relative = (path[..., 1] - path[..., 0]).T
    sweep = Sweep.of(relative[:3, :-1], relative[:3, 1:])
    sweep.cut_short(np.arange(len(path) - 1), sweep.within(radius)[0])
    tick = int(sweep.nearest.argmin())
    there = relative[:, tick] + sweep.when[tick] * (relative[:, tick + 1] - relative[:, tick])
    return float(np.linalg.norm(there[:3])), float(np.linalg.norm(there[3:]))
