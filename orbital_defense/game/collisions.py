"""What comes of each contact in a tick, and the clearing away after it."""

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, HOSTILE, SUPPLY, Body, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.contact import passes
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.fragments import fragments
from orbital_defense.game.mode_rules import ModeRules


def collide(fight: Fight, before: Floats, rules: ModeRules) -> None:
    """`before` holds the states at the start of the tick."""
    roster, lost = fight.sky.roster, fight.lost
    brushing = set()
    for _, fighter, row, gap in passes(before, fight.sky.states, roster):
        other = roster.bodies[row]
        if fighter in lost or row in lost:
            continue
        if fighter != DEFENDER_ID:
            if other.kind is Kind.DEBRIS and roster.bodies[fighter].kind is Kind.ATTACKER:
                fight.damage(fighter, Happening.LURE)
                fight.destroy(row, Happening.SMASH)
            else:
                rules.touch(fighter, row)
        elif other.kind in SUPPLY:
            if gap <= 0:
                fight.refuel(row)
        elif other.kind in HOSTILE and fight.tick >= other.armed_tick:
            if gap > 0:
                brushing.add(other.id)
            elif not rules.spares(row):
                _strike(fight, row)
    for passed in sorted(fight.brushing - brushing - fight.brushed):
        if passed in roster.row and roster.row[passed] not in lost | fight.struck:
            fight.brushed = {*(fight.brushed & roster.row.keys()), passed}
            fight.tell(Happening.NEAR_MISS, roster.row[passed])
    fight.brushing = brushing


def glance(fight: Fight, row: int, how: Happening = Happening.GLANCE) -> None:
    """The body is spent on the defender. A boss flies on, and is harmless until it is clear."""
    fight.struck.add(row)
    body = fight.body(row)
    if body.boss:
        fight.sky.replace(row, body._replace(armed_tick=fight.tick + ticks(tuning.FAIR_PLAY_S)))
        fight.tell(how, row)
    else:
        fight.destroy(row, how)


def _strike(fight: Fight, row: int) -> None:
    if fight.tick < fight.safe_until_tick:
        glance(fight, row)
    else:
        fight.hull -= 1
        fight.safe_until_tick = fight.tick + ticks(tuning.GRACE_PLAY_S)
        glance(fight, row, Happening.HIT)
        fight.break_chain()


def pay_dodges(fight: Fight) -> None:
    if fight.dodges.pending:
        for row in fight.dodges.slipped(fight.sky, fight.lost, fight.struck):
            fight.brushed.add(fight.body(row).id)  # it is not a near miss too
            fight.tell(Happening.DODGE, row)


def clear_away(fight: Fight) -> None:
    """Dry craft become drifters, large debris leaves fragments, and the lost are dropped."""
    sky, tick, lost = fight.sky, fight.tick, fight.lost
    for row in sky.roster.powered[1:]:
        body = sky.roster.bodies[row]
        if not sky.fuel[body.id] and row not in lost:
            if body.kind is Kind.ATTACKER:
                fight.tell(Happening.RUN_DRY, row)
            kind = Kind.DEBRIS if body.kind is Kind.ATTACKER else Kind.DEPOT
            sky.replace(row, body._replace(kind=kind, max_accel=0.0))
            fight.shielded -= {body.id}

    for row in sky.roster.expiring:
        body = sky.roster.bodies[row]
        if tick >= body.gone_tick and row not in lost:
            lost.add(row)
            if body.kind in SUPPLY:
                fight.tell(Happening.EXPIRY, row)

    pieces = []
    for row in sorted(lost):
        body = sky.roster.bodies[row]
        if body.kind is Kind.DEBRIS and body.radius >= tuning.LARGE_DEBRIS_RADIUS:
            harmless = tuning.CLEARING_PLAY_S if row in fight.struck else tuning.FAIR_PLAY_S
            piece = Body(-1, Kind.DEBRIS, tuning.SMALL_DEBRIS_RADIUS, tick, tick + ticks(harmless))
            pieces += [(piece, state) for state in fragments(sky.states[row], fight.break_ups)]
    if tick % TICKS_PER_PLAY_S == 0:
        lost |= sky.gone_for_good(fight.conditions.n, fight.slot)
    if lost:
        fight.shielded -= {sky.roster.bodies[row].id for row in lost}
        sky.remove(lost)
        sky.add(pieces)
        lost.clear()
    fight.struck.clear()
