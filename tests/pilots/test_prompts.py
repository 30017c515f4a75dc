import numpy as np
import pytest

from orbital_defense.game.events import Happening
from orbital_defense.game.tuning import BREEDS
from orbital_defense.pilots.cues import CHARGE_RANGE
from orbital_defense.pilots.prompts import Move, prompts
from orbital_defense.ui.menus import field_guide
from orbital_defense.ui.menus.field_guide import chase
from tests.scenes import distance, with_own
from tests.ui.fights import burst_at, fight, flown, ticks_of


def moves(seen):
    return [(view, prompt) for view, minds in seen for prompt in prompts(view, minds)]


@pytest.mark.parametrize("seed", range(6))
def test_a_lancers_ring_closes_without_a_gap_and_says_now_while_a_burst_works(seed):
    seen = flown(fight("gutman"), seed=seed)
    (hit,), shown = ticks_of(seen, Happening.HIT), moves(seen)
    ticks = [view.tick for view, _ in shown]
    assert set(np.diff(ticks)) == {1}
    assert hit - ticks[0] > 90
    assert (np.diff([prompt.play_s for _, prompt in shown]) < 0).all()
    now = [(hit - view.tick) / 60 for view, prompt in shown if prompt.move is Move.BURST]
    assert (now[0], now[-1]) == pytest.approx((0.7, 0.3), abs=0.05)


@pytest.mark.parametrize("play_s", [0.7, 0.5, 0.33])
def test_a_burst_anywhere_in_the_window_makes_a_lancer_miss_and_ends_the_cue(play_s):
    seen = flown(fight("gutman"), burst_at(play_s))
    burst = ticks_of(seen, Happening.BURST)[0]
    assert not ticks_of(seen[: burst + 60], Happening.HIT)
    assert not moves(seen[burst : burst + 30])


def test_now_is_not_said_while_the_burst_recharges():
    view, minds = next(
        (view, minds)
        for view, minds in flown(fight("gutman"))
        if any(prompt.move is Move.BURST for prompt in prompts(view, minds))
    )
    assert [x.move for x in prompts(with_own(view, recharge_ticks=20), minds)] == [Move.WAIT]


def test_a_wraith_gets_no_ring_and_is_to_be_charged_until_it_strikes():
    seen = flown(fight("hybrid"))
    shown = moves(seen)
    assert {prompt.move for _, prompt in shown} == {Move.CHARGE}
    in_reach = next(view.tick for view, _ in seen if distance(view) < CHARGE_RANGE)
    assert in_reach - shown[0][0].tick == pytest.approx(15, abs=2)  # time for a person to react
    strike = next(view.tick for view, minds in seen if minds[1].striking)
    assert shown[-1][0].tick == strike - 1


def test_a_braking_hound_gets_no_ring():
    braking = [(view, minds) for view, minds in flown(fight("pd")) if minds[1].striking]
    assert braking
    assert not moves(braking)


def test_a_level_with_no_burst_has_no_prompts():
    assert not moves(flown(fight("gutman", burst=None)))


@pytest.mark.parametrize("law", BREEDS)
@pytest.mark.parametrize("turn", range(4))
def test_the_field_guide_shows_the_counter_working_and_its_neglect_failing(law, turn):
    setup, script = chase(law, turn)
    seen = flown(setup, script)
    works = script is field_guide.follow_prompts
    assert works == (turn % 2 == 0)
    assert bool(ticks_of(seen, Happening.KILL)) == works
    assert bool(ticks_of(seen, Happening.HIT)) != works
    assert bool(ticks_of(seen, Happening.BURST)) == (
        works and law in ("gutman", "adaptive", "learned", "flock")
    )
