"""What comes of each contact in a tick, and the clearing away after it."""

import math
from collections.abc import Sequence
from random import Random

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import HOSTILE, SUPPLY, Body, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.contact import passes
from orbital_defense.game.defender import Defender
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.rule import Rule


def collide(fight: Fight, before: Floats, rules: Sequence[Rule]) -> None:
    """Settle the contacts on the way from the states `before`, and pay for near misses."""
    roster, lost = fight.sky.roster, fight.lost
    brushing: dict[int, set[int]] = {}  # by seat
    for _, fighter, row, gap in passes(before, fight.sky.states, roster):
        other = roster.bodies[row]
        if fighter in lost or row in lost:
            continue
        if fighter >= roster.seats:
            _touch(fight, fighter, row, rules)
        elif (defender := fight.defenders[fighter]) not in fight.flying:
            continue
        elif other.kind is Kind.SOLID:
            if gap <= 0:
                _rebound(fight, defender, row, before)
        elif other.kind in SUPPLY:
            if gap <= 0:
                fight.refuel(defender, row)
        elif other.kind in HOSTILE and fight.tick >= other.armed_tick:
            if other.swarm:
                if gap <= 0 and not any(rule.spares(defender, row) for rule in rules):
                    _sting(fight, defender, row)
            elif gap > 0:
                brushing.setdefault(fighter, set()).add(other.id)
            elif not any(rule.spares(defender, row) for rule in rules):
                _strike(fight, defender, row)
    for defender in fight.flying:
        if brushing or defender.brushing:
            _pay_near_misses(fight, defender, brushing.get(defender.seat, set()))
        if defender.dodges.pending:
            for row in defender.dodges.slipped(fight.sky, lost, fight.struck):
                defender.brushed.add(fight.body(row).id)  # it is not a near miss too
                fight.tell(Happening.DODGE, row, by=defender)


def _touch(fight: Fight, fighter: int, row: int, rules: Sequence[Rule]) -> None:
    kind = fight.body(row).kind
    if kind in (Kind.DEBRIS, Kind.SOLID) and fight.body(fighter).kind is Kind.ATTACKER:
        lurer = fight.concerned(fighter)
        fight.damage(fighter, lurer, Happening.LURE)
        if kind is Kind.DEBRIS and not fight.body(fighter).swarm:
            fight.destroy(row, Happening.SMASH, lurer)
        return
    for rule in rules:
        if row not in fight.lost:
            rule.touch(fighter, row)


def _pay_near_misses(fight: Fight, defender: Defender, brushing: set[int]) -> None:
    rows = fight.sky.roster.row
    for passed in sorted(defender.brushing - brushing - defender.brushed):
        if passed in rows and rows[passed] not in fight.lost | fight.struck:
            defender.brushed = {*(defender.brushed & rows.keys()), passed}
            fight.tell(Happening.NEAR_MISS, rows[passed], by=defender)
    defender.brushing = brushing


def glance(fight: Fight, defender: Defender, row: int, how: Happening = Happening.GLANCE) -> None:
    """Spend a body on the defender. A body with a hull flies on, harmless until it is clear."""
    fight.struck.add(row)
    body = fight.body(row)
    if body.hull:
        fight.sky.replace(row, body._replace(armed_tick=fight.tick + ticks(tuning.FAIR_PLAY_S)))
        fight.tell(how, row, by=defender)
    else:
        fight.destroy(row, how, defender)


def _strike(fight: Fight, defender: Defender, row: int) -> None:
    if fight.tick < defender.safe_until_tick:
        glance(fight, defender, row)
    else:
        glance(fight, defender, row, Happening.HIT)
        _hurt(fight, defender)


def _sting(fight: Fight, defender: Defender, row: int) -> None:
    """A swarm flies through a defender in its grace, or one hit would use up the whole swarm."""
    if fight.tick < defender.safe_until_tick:
        return
    if defender.stings.add(fight.tick):
        _strike(fight, defender, row)
    else:
        glance(fight, defender, row, Happening.STING)


def scorch(fight: Fight, defender: Defender, by: Body) -> None:
    """A beam from this body is on the defender."""
    if fight.tick >= defender.safe_until_tick:
        fight.tally.counts[Happening.HIT] += 1
        fight.show(Happening.HIT, by, fight.sky.states[defender.seat], seat=defender.seat)
        _hurt(fight, defender)


def _hurt(fight: Fight, defender: Defender) -> None:
    defender.hull -= 1
    defender.safe_until_tick = fight.tick + ticks(tuning.GRACE_PLAY_S)
    fight.break_chain(defender)


def _rebound(fight: Fight, defender: Defender, row: int, before: Floats) -> None:
    """The defender has struck something solid. It is hurt, and bounces off the side it came to."""
    seat, states = defender.seat, fight.sky.states
    x, y = (before[seat, :2] - before[row, :2]).tolist()
    distance = math.sqrt(x * x + y * y)
    up, along = (x / distance, y / distance) if distance else (1.0, 0.0)
    _, _, vx, vy = fight.relative(seat, row)
    rising = vx * up + vy * along
    kick = max(-tuning.REBOUND * rising, tuning.LEAST_REBOUND, rising) - rising
    clear = fight.body(row).radius + fight.body(seat).radius + 1.0
    offset = clear * up, clear * along, 0, vx + kick * up, vy + kick * along, 0
    fight.sky.move(seat, states[row] + offset)
    graced = fight.tick < defender.safe_until_tick
    fight.tell(Happening.GLANCE if graced else Happening.HIT, row, by=defender)
    if not graced:
        _hurt(fight, defender)


def clear_away(fight: Fight) -> None:
    """Dry craft become drifters, large debris leaves fragments, and the lost are dropped."""
    sky, tick, lost = fight.sky, fight.tick, fight.lost
    for row in () if all(sky.fuel.values()) else sky.roster.powered[sky.roster.seats :]:
        body = sky.roster.bodies[row]
        if not sky.fuel[body.id] and row not in lost:
            if body.kind is Kind.ATTACKER:
                fight.tell(Happening.RUN_DRY, row)
            if body.swarm:  # it is too slight to leave a wreck
                lost.add(row)
                continue
            kind = Kind.DEBRIS if body.kind is Kind.ATTACKER else Kind.DEPOT
            sky.replace(row, body._replace(kind=kind, max_accel=0.0))
            fight.unshield({body.id})

    for row in sky.roster.expiring:
        body = sky.roster.bodies[row]
        if tick >= body.gone_tick and row not in lost:
            lost.add(row)
            if body.kind in SUPPLY:
                fight.tell(Happening.EXPIRY, row)

    pieces = []
    for row in sorted(lost - fight.crashed):
        body = sky.roster.bodies[row]
        large = body.radius >= tuning.LARGE_DEBRIS_RADIUS
        if body.kind is Kind.DEBRIS and large and not body.terrain:
            harmless = tuning.CLEARING_PLAY_S if row in fight.struck else tuning.FAIR_PLAY_S
            piece = Body(-1, Kind.DEBRIS, tuning.SMALL_DEBRIS_RADIUS, tick, tick + ticks(harmless))
            piece = piece._replace(drag=body.drag)
            pieces += [(piece, state) for state in fragments(sky.states[row], fight.break_ups)]
    if tick % TICKS_PER_PLAY_S == 0:
        lost |= sky.gone_for_good(fight.conditions.n, fight.slot)
    if lost:
        fight.unshield({sky.roster.bodies[row].id for row in lost})
        sky.remove(lost)
        sky.add(pieces)
        lost.clear()
    fight.struck.clear()
    fight.crashed.clear()


def fragments(parent: Floats, chance: Random) -> Floats:
    """The states of a rock's equal pieces, with the parent's centre of mass and momentum."""
    spread = np.linspace(-1, 1, tuning.FRAGMENTS)
    offsets = np.zeros((tuning.FRAGMENTS, 6))
    for piece, share in enumerate(spread):
        offsets[piece, 1] = tuning.LARGE_DEBRIS_RADIUS * chance.uniform(-1, 1)
        offsets[piece, 3] = tuning.KICK_RADIAL * (share + chance.uniform(-0.3, 0.3))
        offsets[piece, 4] = tuning.KICK_ALONG * chance.uniform(-1, 1)
    pieces: Floats = parent + (offsets - offsets.mean(axis=0))
    return pieces
