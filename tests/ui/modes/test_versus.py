import pytest

from orbital_defense.game.rules.versus import RoundState
from orbital_defense.match import rerun
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from tests.ui.pad import Pad


@pytest.fixture
def plug_in(game):
    pads = []

    def plugged():
        pads.append(Pad(game))
        return pads[-1]

    yield plugged
    for pad in reversed(pads):
        pad.unplug()


def play_until(game, done):
    """With no drawing."""
    for _ in range(700):
        if done():
            return game
        game.scene.update(0.1)
    raise AssertionError("it never happened")


def under_way(game):
    return play_until(game, lambda: game.view.roster.attackers)


def to_result(game):
    play_until(game, lambda: game.screen != "RoundPlay")
    assert game.screen == "RoundResult"
    return game.wait(0.7).settle()


def thrusts(game):
    """The attacker's and the defender's, each as signs of (up, along)."""
    view = game.frames(3).view
    rows = view.roster.attackers[0], view.seat
    return [tuple((x > 0) - (x < 0) for x in view.accels[row, :2].tolist()) for row in rows]


def two_on_keys(game):
    return game.choose("Versus").tap("space", "rshift").choose("Start the match")


def test_each_half_of_the_keyboard_flies_its_own_craft_and_sides_swap(game):
    under_way(two_on_keys(game)).down("w", "left")
    assert thrusts(game) == [(1, 0), (0, -1)]
    to_result(game.up("w", "left")).choose("Next round")
    under_way(game).down("w", "left")
    assert thrusts(game) == [(0, -1), (1, 0)]


def test_a_keyboard_and_a_pad_each_fly_their_own(game, plug_in):
    pad = plug_in()
    game.choose("Versus").tap("space")
    pad.tap("a", "a")  # the second press starts the match
    under_way(game).down("d")
    pad.tilt(left_y=-1)
    assert thrusts(game) == [(0, 1), (1, 0)]


def test_two_pads_each_fly_their_own_and_a_lunge_is_not_a_burst(game, plug_in):
    first, second = plug_in(), plug_in()
    game.choose("Versus")
    second.tap("a")
    first.tap("a", "a")
    under_way(game)
    second.tilt(left_x=-1)
    first.tilt(left_y=1)
    assert thrusts(game) == [(0, -1), (-1, 0)]
    second.tap("a")
    assert RoundState.of(game.view).lunge_tick > game.view.tick
    assert game.view.burst_ready


@pytest.mark.parametrize("with_what", ["pad", "keys"])
def test_a_pad_pulled_out_holds_the_round_until_its_player_rejoins(game, plug_in, with_what):
    pad = plug_in()
    game.choose("Versus").tap("space")
    pad.tap("a", "a")
    under_way(game)
    pad.unplug()
    tick = game.frames(2).view.tick
    assert "P2'S PAD IS UNPLUGGED" in game.words()
    assert game.tap("escape", "space").wait(0.3).screen == "RoundPause"
    if with_what == "pad":
        plug_in().tap("a").tap("a").tilt(left_x=1)
    else:
        game.tap("rshift", "return").down("right")
    assert (game.screen, game.view.tick) == ("RoundPlay", tick)
    assert thrusts(play_until(game, lambda: game.view.tick > tick))[1] == (0, 1)


def test_a_place_can_be_given_up_and_a_device_joins_only_once(game):
    game.choose("Versus").tap("lshift", "q", "rshift")
    assert [device.title for device in game.scene.devices] == ["Left keys", "Right keys"]
    assert len(game.tap("escape").scene.devices) == 1
    assert game.tap("escape", "escape").screen == "Title"


def test_one_alone_attacks_a_bot_and_the_round_is_a_replay_that_verifies(game):
    under_way(game.choose("Versus", "Play alone")).down("s")
    assert thrusts(game)[0] == (-1, 0)
    words = to_result(game.up("s")).words()
    assert "The Lancer against NOVICE" in words
    assert "The Lancer against the evader" in words
    (entry,) = Library().entries()
    replay = Replay(entry.path)
    assert (replay.header.pilot, replay.header.opponent) == ("novice", "player")
    assert rerun.verify(replay).verified
    assert game.choose("Watch").screen == "Viewer"
    game.tap("t").choose("Attack")
    assert (game.screen, game.scene.attacker.name) == ("RoundPlay", "YOU")


def test_three_rounds_lost_to_a_bot_end_the_match(game):
    game.choose("Versus", "Play alone")
    for _ in range(2):
        to_result(game).choose("Next round")
    assert "NOVICE WINS THE MATCH" in to_result(game).words()
    assert game.choose("Rematch").scene.contest.series.wins == (0, 0)


def test_leaving_a_match_of_two_asks_first(game):
    to_result(two_on_keys(game)).choose("Leave")
    assert "LEAVE THE MATCH?" in game.words()
    assert game.choose("Play on").screen == "RoundResult"
