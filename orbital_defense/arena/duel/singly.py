"""Chases flown one at a time as full matches, for pilots that need a whole view."""

from collections.abc import Sequence
from contextlib import closing

import numpy as np

from orbital_defense.arena.duel.terms import ALTITUDE_KM, Chases, Ending, Start, Terms
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.events import Happening
from orbital_defense.game.level import LEVEL_FORMAT, Attacker, Defender, Level, Setup
from orbital_defense.match.bots.naming import Bot
from orbital_defense.match.match import Match
from orbital_defense.match.setup import law_and_rival

_ENDINGS = {
    Happening.HIT: Ending.CAPTURE,
    Happening.RUN_DRY: Ending.RUN_DRY,
    Happening.END: Ending.TIME_UP,
}


def chase_singly(
    attacker: str | Bot, defender: str | Bot, terms: Terms, starts: Sequence[Start]
) -> Chases:
    rows = [_chase(attacker, defender, terms, start) for start in starts]
    return Chases(*map(np.array, zip(*rows, strict=True)))


def level_for(terms: Terms, start: Start) -> Level:
    foe = Attacker(
        position=start.position, velocity=start.velocity, thrust=terms.thrust, fuel=terms.fuel
    )
    return Level(
        format=LEVEL_FORMAT,
        name="Duel",
        altitude_km=ALTITUDE_KM,
        duration_s=terms.limit_play_s,
        defender=Defender(fuel=terms.defender_fuel, laser=False),
        attackers=(foe,),
    )


def _chase(
    attacker: str | Bot, defender: str | Bot, terms: Terms, start: Start
) -> tuple[Ending, int, float, float]:
    law, rival = law_and_rival(attacker)
    setup = Setup("duel", level_for(terms, start), attacker=law, seed=start.seed)
    with closing(Match(setup, rival)) as match:
        world, pilot = match.world, match.defender(defender)
        # A duel has neither of the rules that are there for a player's sake: an attacker's
        # harmless first moments, and stranding.
        foe = world.sky.roster.bodies[1]
        world.sky.replace(1, foe._replace(armed_tick=0))
        full_link = world.link
        while True:
            fuel = match.view.fuel[foe.id]
            view = match.step(pilot.command(match.view))
            world.link = full_link
            for event in view.events:
                if event.what in _ENDINGS:
                    # A craft that is destroyed takes its fuel gauge with it.
                    share = float(np.hypot(*match.commands[foe.id].thrust))
                    spent = terms.fuel - max(0.0, fuel - share * foe.max_accel * TICK_ORBIT_S)
                    return _ENDINGS[event.what], view.tick, spent, world.tally.delta_v
