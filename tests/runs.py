"""Scenes in a run: one with a chosen build, and one that goes quickly from pick to pick."""

from orbital_defense.game.command import COAST
from orbital_defense.game.events import Happening
from orbital_defense.game.level import BurstTable, ChainTable, Setup, ShieldsTable
from orbital_defense.game.rules.run import RunTable
from orbital_defense.game.tuning import DEFENDER_ACCEL
from tests.scenes import Scene, attacker, depot, level_of

RULES = {
    "format": 2,
    "shields": ShieldsTable(),
    "burst": BurstTable(),
    "chain": ChainTable(),
    "rings_m": (360.0,),
}
_FEEBLE = 0.1


def dummy(x, y, vx=0.0, vy=0.0):
    """An attacker that only coasts."""
    return attacker("pd", x, y, vx, vy, thrust=_FEEBLE)


class _Range(Scene):
    def step(self, script=COAST, times=1):
        for _ in range(times):
            bodies = self.view.roster.bodies
            idle = {x.id: COAST for x in bodies if x.max_accel == _FEEBLE * DEFENDER_ACCEL}
            self.views.append(
                self.match.step(script(self.view) if callable(script) else script, idle)
            )
        return self


def armed(build, *entries, **keys):
    """A wave of only these entries, with the upgrades named in `build`."""
    run = RunTable(start=tuple(build.split()), pressure=0)
    straggler = dummy(0, 90_000)  # keeps the wave from ending
    return _Range(*entries, straggler, run=run, **RULES | {"fuel": 10} | keys)


def empty_waves(*entries, seed=0, hull=3, **terms):
    """Each ordinary wave sends nothing, and so is cleared after a second."""
    return Scene(
        *entries, run=RunTable(pressure=0, **terms), seed=seed, hull=hull, fuel=10, **RULES
    )


def to_offers(scene):
    return scene.play(10, until=lambda view: view.offers).view.offers


def take(scene, offer):
    scene.match.pick(offer)
    return scene.step()


def underfoot(at_s=0.0, **keys):
    """A small depot that the defender takes at once, wherever it is."""
    return depot(0, 0, at_s=at_s, fuel=2.5, charge=0.25, radius_m=1000, **keys)


def wound(scene):
    """Deal each of the boss's craft a blow, as any weapon does."""
    world = scene.match.world
    world.defenders[0].chain.length = world.view.defender.craft.longest_chain
    world.sealed = frozenset()
    for row in world.sky.roster.attackers:
        if world.body(row).boss:
            world.damage(row, world.defenders[0])
    return scene.step()


def beat_the_boss(scene):
    scene.play(4, until=lambda view: any(body.boss for body in view.roster.bodies)).step()
    while not scene.count(Happening.BOSS_DOWN):
        wound(scene)
    return to_offers(scene)


def short_run(seed=0, **terms):
    """Waves of an attacker or two, with rocks and depots, for a bot to fly and a replay to hold."""
    loops = depot(0, 250, every_s=3, life_s=6, fuel=2.5, charge=0.25, radius_m=60)
    run = RunTable(**{"waves": 2, "pressure": 0.3} | terms)
    return Setup(
        "short-run", level_of(loops, mode="survival", run=run, hull=9, fuel=10, **RULES), seed=seed
    )


def fly_on(match, run, hands, until_offers=False):
    """To the end or to the next offers, taking the first of any that it starts with."""
    while not match.view.outcome:
        match.step(hands(match.view))
        if run:
            run.add(match)
        if until_offers and match.view.offers:
            return
