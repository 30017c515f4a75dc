"""Small fights under the rules of shields, the burst and the chain, tick by tick."""

from orbital_defense.game.command import Command
from orbital_defense.game.level import (
    Attacker,
    BurstTable,
    ChainTable,
    DefenderTable,
    Depot,
    Setup,
    ShieldsTable,
)
from orbital_defense.game.rulebook import WholeLevel
from orbital_defense.match.match import Match
from orbital_defense.pilots.prompts import prompts
from orbital_defense.ui.menus import field_guide


def fight(*laws, depots=(), fuel=10, hull=3, **keys):
    keys = {
        "shields": ShieldsTable(),
        "burst": BurstTable(),
        "chain": ChainTable(),
        "duration_s": 12,
        **keys,
    }
    return WholeLevel(
        format=2,
        name="Fight",
        rings_m=(360,),
        defender=DefenderTable(fuel=fuel, hull=hull, rescue=True),
        attackers=tuple(Attacker(strategy=law) for law in laws),
        depots=depots,
        **keys,
    )


def small_depot(y, **keys):
    """At rest on the slot's own orbit, so it stays where it is put."""
    return Depot(position=(0, y), velocity=(0, 0), fuel=2.5, radius_m=22, **keys)


def flown(level, script=field_guide.sit, seed=0):
    """Each view with its minds, read as seldom as the window reads them."""
    match = Match(level if isinstance(level, Setup) else Setup("fight", level, seed=seed))
    seen, minds = [], {}
    while not match.view.outcome and (match.view.roster.attackers or not minds):
        view = match.step(script(match.view, minds))
        minds = (match.minds() or minds) if view.tick % 5 == 0 or view.tick == 1 else minds
        seen.append((view, minds))
    return seen


def ticks_of(seen, what):
    return [view.tick for view, _ in seen for event in view.events if event.what is what]


def burst_at(play_s):
    """With no laser, so that the attacker passes."""
    return lambda view, minds: Command(burst=any(x.play_s <= play_s for x in prompts(view, minds)))
