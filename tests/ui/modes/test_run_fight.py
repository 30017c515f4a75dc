from functools import cache
from itertools import combinations
from unittest.mock import patch

import numpy as np
import pygame
import pytest
from msgspec.structs import replace

from orbital_defense.game.bodies import Body, Kind, Roster
from orbital_defense.game.bosses.boss import BossState
from orbital_defense.game.command import COAST
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.laser import Beam, Fork
from orbital_defense.game.level import Setup
from orbital_defense.game.rules.boss import BOSSES
from orbital_defense.game.rules.run import RunState
from orbital_defense.game.run.build import UPGRADES
from orbital_defense.game.tuning import BREEDS
from orbital_defense.match.match import Match
from orbital_defense.store.cards import cards
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.draw.icons import icon
from orbital_defense.ui.draw.palette import INK
from orbital_defense.ui.layers.boss import NEEDS_A_CHAIN
from orbital_defense.ui.layers.run.gear import at_work
from orbital_defense.ui.modes.survival.offer import partners
from tests.scenes import with_own, with_state
from tests.ui.runs import level


def drawn(view, *, hud=True, calm=False, still=False):
    """Its pixels, with no sky, and its words."""
    canvas, stage, words = Canvas(pygame.Surface((640, 360))), Stage(view, Hud("", "")), []
    stage.hud, stage.calm, stage.still, stage.captions = (
        stage.hud if hud else None,
        calm,
        still,
        False,
    )
    canvas.dust, text = 0, Canvas.text
    stage.see(view, {})
    stage.advance(0.2, 0.2)

    def spy(canvas, line, *how, **more):
        words.append(line)
        return text(canvas, line, *how, **more)

    with patch.object(Canvas, "text", spy):
        stage.draw(canvas, frame=canvas.rect)
    return pygame.surfarray.array3d(canvas.surface).astype(int), words


def differing(one, other):
    return int((np.abs(one - other).max(axis=2) > 20).sum())


def with_body(view, body, x, y):
    return view._replace(
        roster=Roster((*view.roster.bodies, body)),
        states=np.vstack((view.states, [x, y, 0, 0, -1, 0])),
        accels=np.vstack((view.accels, [0, 0, 0])),
        fuel={**view.fuel, body.id: 1.0},
    )


WRAITH = Body(900, Kind.ATTACKER, 14, max_accel=0.01, tank=1, law="hybrid")


@cache
def busy():
    """All that any upgrade needs to show itself, and no upgrade."""
    view = Match(Setup("run", level())).view
    view = with_body(view, WRAITH, 0, 400)
    view = with_body(view, Body(901, Kind.DEPOT, 18, ration=1), 150, -150)
    view = with_body(view, Body(902, Kind.DECOY, 18, gone_tick=999), -300, 0)
    view.accels[0, 0] = view.own_body.max_accel
    events = [Event(x, WRAITH, (500, 500, 0, 0)) for x in (Happening.KILL, Happening.DODGE)]
    events.append(Event(Happening.SHOT, Body(903, Kind.DEBRIS, 9), (-500, 500, 0, 0)))
    return with_own(
        view._replace(events=tuple(events)),
        beam=Beam((0, 400), WRAITH.id, True),
        shielded=frozenset({WRAITH.id}),
        chain=view.defender.craft.longest_chain,
        hull=1,
        kit={"ram_until_tick": 99, "slugs": 2},
    )


def left_by(upgrade, view):
    """What the rules put in a view for those that show through that alone."""
    body = Body(910, Kind.DECOY if upgrade == "decoy" else Kind.MINE, 36, gone_tick=999)
    if upgrade in ("mines", "seeder", "decoy", "fuse"):
        return with_body(view, body, 400, -500)
    if upgrade in ("cookoff", "pulse"):
        what = Happening.PULSE if upgrade == "pulse" else Happening.BLAST
        return view._replace(events=(*view.events, Event(what, body, (0, -600, 0, 0))))
    if upgrade == "flash":
        return with_own(view, kit={"flash_until_tick": 99})
    return with_own(view, forks=(Fork("mirror", (0, 400), (400, 400), 1),) * (upgrade == "mirror"))


@pytest.mark.parametrize("upgrade", UPGRADES)
def test_every_upgrade_shows_in_the_fight_even_with_reduced_motion_and_flashing(upgrade):
    bare = busy()
    fitted = left_by(upgrade, with_own(bare, build=(upgrade,)))
    before, after = (drawn(x, hud=False, calm=True, still=True)[0] for x in (bare, fitted))
    assert differing(before, after) > 12


def test_with_reduced_motion_the_gear_of_a_whole_build_keeps_still():
    view = with_own(busy()._replace(events=()), beam=None, build=tuple(UPGRADES))
    view = view._replace(roster=Roster(view.roster.bodies[:1]), states=view.states[:1])
    early, late = view._replace(tick=600), view._replace(tick=620)

    def moved(still):
        pictures = (drawn(x, hud=False, still=still)[0] for x in (early, late))
        return differing(*(picture[260:380, 178:290] for picture in pictures))

    assert moved(still=True) < moved(still=False) / 10


def test_only_upgrades_that_are_held_light_up():
    view = with_own(busy(), build=("siphon", "drill", "mines"))
    assert sorted(at_work(view)) == ["drill", "siphon"]


def test_each_offer_has_an_icon_of_its_own():
    offers = [card.id for card in cards().values() if card.kind in ("upgrade", "orbit", "ending")]
    outlines = {x: pygame.surfarray.array_alpha(icon(x, 32)) > 100 for x in (*offers, "unknown")}
    for (a, one), (b, other) in combinations(outlines.items(), 2):
        assert (one ^ other).sum() > 100, (a, b)


def test_each_upgrade_works_with_another_and_with_all_that_it_needs():
    for name, upgrade in UPGRADES.items():
        others = partners(name, ())
        assert set(upgrade.needs) <= set(others) <= set(UPGRADES) - {name}
        assert len(set(others)) == len(others) > 0


def test_bosses_and_ordnance_differ_in_outline_from_every_attacker():
    names = (*BREEDS, "rival", *(f"boss_{boss}" for boss in BOSSES), "mine", "decoy", "slug")
    outlines = {x: pygame.surfarray.array_alpha(sprites.shape(x, INK, 24)) > 128 for x in names}
    for (a, one), (b, other) in combinations(outlines.items(), 2):
        assert (one & other).sum() / (one | other).sum() < 0.8, (a, b)


@pytest.mark.parametrize("wave", [4, 5, 10, 15, 20])
def test_the_track_marks_the_bosses_that_the_rules_send(wave):
    view = Match(Setup("run", level(first_wave=wave))).view
    boss = BossState.of(view)
    assert RunState.of(view).boss_of(wave) == (boss and boss.id)


def until(match, found):
    for _ in range(900):
        if found(view := match.step(COAST)):
            return view
    raise AssertionError("it never happened")


def test_a_boss_says_how_it_is_hurt_when_it_is_sealed_and_when_it_will_strike():
    match, card = Match(Setup("run", level(first_wave=5))), cards()["warden"]
    assert {card.name.upper(), card.line, NEEDS_A_CHAIN.format(3)} <= set(drawn(match.view)[1])
    view = until(match, lambda view: view.roster.attackers)
    view = view._replace(states=view.states / 2)
    words = drawn(with_own(view, chain=3))[1]
    assert {"SEALED", card.phases[0]} <= set(words)
    assert NEEDS_A_CHAIN.format(3) not in words
    view = until(match, lambda view: Happening.TELL in [event.what for event in view.events])
    assert "STRIKES IN 1.5" in drawn(view._replace(states=view.states / 2))[1]


def test_the_carrier_shows_where_to_fire_from_and_for_how_long_it_is_sealed():
    view = until(Match(Setup("run", level(first_wave=15))), lambda view: view.roster.attackers)
    (row,) = view.roster.attackers
    view = with_own(view._replace(states=view.states / 3), chain=2)
    covered = with_own(view, shielded=frozenset({view.roster.bodies[row].id}))
    assert "FIRE FROM BEHIND" in drawn(covered)[1]
    assert "FIRE" in drawn(with_own(view, shielded=frozenset()))[1]
    assert "TAKE A DEPOT FIRST" in drawn(with_own(view, shielded=frozenset(), chain=1))[1]
    boss = replace(BossState.of(view), sealed_until_tick=view.tick + 120)
    assert "SEALED FOR 2.0" in drawn(with_state(covered, boss))[1]


def test_a_replay_that_names_what_this_version_lacks_is_still_drawn():
    view = until(Match(Setup("run", level(first_wave=5))), lambda view: view.roster.attackers)
    boss = replace(BossState.of(view), id="hydra", health=10**9, full_health=10**6)
    view = with_state(with_state(view, boss), replace(RunState.of(view), theme="hydra"))
    assert "HYDRA" in drawn(with_own(view, build=("railgun",) * 500, chain=2))[1]
