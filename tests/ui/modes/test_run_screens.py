from itertools import combinations

import pygame
import pytest

from orbital_defense.game.events import Outcome
from orbital_defense.game.rules.run import RunState
from orbital_defense.game.run.build import UPGRADES
from orbital_defense.match.modes.survival import daily_seed
from orbital_defense.match.rerun import verify
from orbital_defense.store.cards import cards
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.saved_run import SavedRun
from orbital_defense.ui.draw.sky.backdrop import backdrop
from orbital_defense.ui.export.replay_export import export
from orbital_defense.ui.replay.viewer import open_replay
from tests.ui.pad import Pad
from tests.ui.runs import begin, play_on, remove_boss, rest, take, to_debrief, to_offers


def name(offer):
    return cards()[offer].name


def test_play_waits_at_the_offers_and_a_key_a_number_or_a_click_takes_one(game):
    view = to_offers(begin(game)).view
    assert rest(game, 3).view is view
    wanted = [view.offers[2]]
    take(game.tap("right"))
    wanted.append(to_offers(game).view.offers[0])
    take(game, "1")
    wanted.append(to_offers(game).view.offers[2])
    rest(game.choose(name(wanted[-1])), 0.6)
    assert game.view.defender.build == tuple(wanted)
    assert RunState.of(game.view).wave == 4


def test_a_pad_takes_a_pick_but_not_with_a_burst_that_came_late(game):
    pad = Pad(game)
    offers = play_on(begin(game)).view.offers
    rest(game, 0.4)
    pad.tap("a", "b")
    assert rest(game).screen == "Picking"
    pad.tap("left", "a")
    pad.unplug()
    assert rest(game, 0.6).view.picks == offers[:1]


@pytest.mark.parametrize("fire", [lambda game: game.tap("space"), lambda x: x.click((640, 300))])
def test_a_hand_that_goes_on_firing_picks_nothing_until_it_has_rested(game, fire):
    play_on(begin(game))
    for _ in range(8):
        rest(fire(game), 0.3)
    assert game.screen == "Picking"
    assert len(rest(fire(rest(game, 0.5)), 0.6).view.picks) == 1


def test_a_fire_key_that_is_held_into_the_offers_picks_nothing(game):
    to_offers(begin(game).down("space").frames()).wait(1).up("space").wait(0.6)
    assert game.screen == "Picking"


def test_a_card_gives_its_price_and_names_what_it_works_with_in_the_build(game):
    banned = tuple(set(UPGRADES) - {"ram", "twin", "lens"})
    words = " ".join(to_offers(begin(game, {"start": ("twin",), "banned": banned})).words().split())
    assert cards()["ram"].line in words
    assert f"Price: t{cards()['ram'].price[1:]} WORKS WITH YOUR Twin Burst" in words
    assert words.count("WORKS WITH YOUR") == 1
    assert f"Twin Burst: {cards()['twin'].line}" in game.choose("Twin Burst").words()


def test_the_earth_behind_the_cards_is_that_of_the_orbit_with_the_focus(game):
    offers = to_offers(remove_boss(begin(game, {"first_wave": 5}))).view.offers
    radii = {}
    for offer in offers:
        game.move(game.widget(name(offer)).box.center).frames()
        radii[offer] = backdrop(game.app.canvas.surface.size)._earth.radius
    by_height = [offer for offer in ("low", "belt", "high", "far") if offer in offers]
    assert radii[by_height[0]] > radii[by_height[1]] > radii[by_height[2]]
    assert RunState.of(take(game).view).orbit == offers[-1]


def test_a_win_can_be_taken_home_or_flown_on_from(game):
    assert "THE RUN IS WON" in to_offers(begin(game, {"waves": 1})).words()
    assert "RUN WON\nYou came home." in play_on(take(game)).words()
    take(to_offers(begin(game.settle(), {"waves": 1})), "2")
    assert "CHOOSE AN UPGRADE" in to_offers(game).words()
    assert "WAVE 2" in take(game).words().splitlines()
    assert "RUN WON\nYou flew on to wave 2." in to_debrief(game).words()


def test_a_run_that_is_left_goes_on_from_its_offers_in_the_next_sitting(launch):
    game = launch()
    left = to_offers(take(to_offers(begin(game, difficulty="easy")))).view
    assert game.choose("Save and leave").screen == "Title"
    game = launch().choose("Survival")
    assert "saved after wave 2, on easy" in game.words()
    assert to_offers(game.tap("return")).view.offers == left.offers
    assert take(game).view.defender.build == (*left.defender.build, left.offers[1])
    assert "EASY" in game.words()
    play = game.scene
    to_offers(game).choose("Save and leave")
    assert verify(Replay(play.filing.result().replay)).verified
    to_debrief(take(to_offers(game.choose("Continue"))))
    assert "Continue" not in game.choose("Leave").words()


def test_neither_a_new_run_nor_the_retry_key_drops_a_run_unasked(game):
    take(to_offers(begin(game)))
    play = game.scene
    assert "START AGAIN?" in game.tap("r").words()
    assert game.tap("return").scene is play
    assert "saved as it stood after wave 1" in game.tap("escape").words()
    game.choose("Leave the level", "Survival", "New run")
    assert "A RUN IS WAITING" in game.words()
    assert RunState.of(to_offers(game.choose("Continue it")).view).wave == 1
    assert take(game).tap("r").choose("Start a new run").view.picks == ()
    assert [type(scene).__name__ for scene in game.app.scenes] == ["Title", "Survival", "RunPlay"]


def test_escape_at_the_offers_pauses_and_comes_back_to_them(game):
    offers = to_offers(begin(game)).view.offers
    assert game.tap("escape").screen == "RunPause"
    assert game.tap("escape").frames().screen == "Picking"
    assert game.view.offers == offers


def test_a_damaged_saved_run_is_set_aside_with_a_notice_and_a_new_one_starts(game):
    to_offers(begin(game)).choose("Save and leave").settle()
    path = SavedRun("survival").path
    path.write_bytes(path.read_bytes()[:-40])
    assert "Continue" not in game.choose("Survival").words()
    assert "damaged, so it was set aside" in game.notices
    assert game.choose("Play").screen == "RunPlay"


def test_the_daily_run_is_on_the_title_and_has_a_save_of_its_own(game):
    assert game.choose("Daily run").tap("return").scene.match.world.setup.seed == daily_seed()
    game.app.pop(2)
    to_offers(begin(game, daily=True, seed=20260102)).choose("Save and leave", "Daily run")
    assert game.widget("Daily run").note == "2 January  ·  after wave 1"
    assert "Continue" not in game.words()


def test_the_debrief_shows_the_build_and_copies_the_line_to_share(game, monkeypatch):
    copied = []
    monkeypatch.setattr(pygame.scrap, "put_text", copied.append)
    to_debrief(take(to_offers(begin(game, daily=True, seed=20260102))))
    view = game.scene._view
    assert view.outcome is Outcome.DESTROYED
    assert {name(view.picks[0]), "WAVE 2 OF 15", "DAILY RUN, 2 JANUARY"} <= set(
        game.words().splitlines()
    )
    game.tap("return")
    assert copied == [
        f"Orbital Defense daily 2026-01-02, normal · wave 2 · {view.score:,} points · 🟩🟥 · "
        + name(view.picks[0])
    ]

    def refuse(text):
        raise pygame.error("no clipboard")

    monkeypatch.setattr(pygame.scrap, "put_text", refuse)
    assert "could not be copied: no clipboard" in game.tap("c").notices


def test_a_bot_makes_its_own_picks_and_saves_nothing(game):
    play_on(begin(game, bot="ace"), lambda: len(game.view.picks) == 2)
    assert game.screen == "RunPlay"
    assert name(game.view.picks[-1]) in game.words()
    assert not game.settle().scene.run.saves
    assert not SavedRun("survival").path.exists()


def test_a_replay_shows_each_pick_and_can_be_taken_over_to_pick_another(game, tmp_path):
    at_offers = to_offers(begin(game)).view
    to_offers(take(game, "1")).choose("Save and leave").settle()
    (path,) = Library().folder.glob("*.odr")
    saved = SavedRun("survival").path.read_bytes()
    open_replay(game.app, path)
    game.scene.playback.step(at_offers.tick + 30)
    assert {name(offer) for offer in at_offers.offers} <= set(game.words().splitlines())

    export(Replay(path), tmp_path / "pick.png", (at_offers.tick + 30) / 60, None, None, print)
    strip = pygame.surfarray.array3d(pygame.image.load(tmp_path / "pick.png"))[360:920, 91]
    taken, *others = (strip[left + 20 : left + 160].mean() for left in (0, 187, 374))
    assert taken > 2 * max(others)

    game.scene.playback.seek(at_offers.tick)
    rest(game.tap("t").wait(2, until=lambda: game.screen == "Picking"))
    assert "Save and leave" not in game.words()
    assert rest(take(game, "3"), 3).view.picks == at_offers.offers[2:]
    game.settle()
    assert SavedRun("survival").path.read_bytes() == saved


def test_every_card_and_screen_of_a_run_fits_the_smallest_layout(launch):
    def check(game):
        texts = game.texts()
        assert all(game.app.canvas.rect.contains(box) for _, box in texts)
        for (a, one), (b, other) in combinations(texts, 2):
            assert len(a + b) == 2 or not one.colliderect(other), (a, b)
        assert not [words for words, _ in texts if words.endswith("…") and "·" not in words]

    game = launch((960, 540))
    game.app.change(interface_scale=125)
    picking = to_offers(begin(game, {"start": tuple(UPGRADES)[::2], "first_wave": 4})).scene
    offered = [card.id for card in cards().values() if card.kind in ("upgrade", "orbit", "ending")]
    for first in range(0, len(offered), 3):
        picking._view = picking._view._replace(offers=tuple(offered[first : first + 3]))
        check(game)
    picking._view = game.view
    check(game.choose("Save and leave", "Survival"))
    check(to_debrief(take(to_offers(game.choose("Continue")))))
