"""The name that a player sees works wherever an id does."""

import json

import gymnasium
import pytest

from orbital_defense.errors import BadInput, choose
from orbital_defense.game.tuning import BREEDS
from orbital_defense.match.setup import attacker_named
from orbital_defense.store.cards import cards
from orbital_defense.store.levels import catalogue, find_level, own_levels_folder
from orbital_defense.store.settings import SettingsFile
from orbital_defense.ui.menus.levels import attackers_in_words
from tests.cli.terminal import run
from tests.match.bots import bot, quiet_run

LEVEL = 'format = 1\nname = "{}"\nduration_s = 1\n'


def own_level(level_id, text):
    own_levels_folder().mkdir(parents=True, exist_ok=True)
    (own_levels_folder() / f"{level_id}.toml").write_text(text)


@pytest.mark.parametrize("law", BREEDS)
def test_a_level_names_a_law_by_its_craft_and_keeps_its_scores(law):
    for level_id, name in (("by-id", law), ("by-name", BREEDS[law].name.upper())):
        own_level(level_id, LEVEL.format("Mine") + f'[[attackers]]\nstrategy = "{name}"')
    assert find_level("by-name").level == find_level("by-id").level
    assert attacker_named(BREEDS[law].name) == law


def test_the_settings_take_each_choice_of_attackers_as_the_menu_writes_it(home):
    home.mkdir()
    for law in ("mixed", *BREEDS):
        shown = attackers_in_words(law)
        (home / "settings.toml").write_text(f'attacker = "{shown}"\ndifficulty = "Expert"')
        file = SettingsFile()
        assert (file.now.attacker, file.now.difficulty, file.troubles) == (law, "expert", [])


@pytest.mark.parametrize(
    "words",
    [
        "sim {level} --attacker {law} --seconds 4",
        "duel --attacker {law} --defender hold --runs 2 --seconds 1",
        "tournament --attackers {law},gutman --defenders idle --seeds 1 --seconds 1",
    ],
)
def test_a_command_gives_the_same_by_name_as_by_id(words):
    said = []
    for names in (
        {"level": "first-light", "law": "gutman"},
        {"level": "First Light", "law": "Lancer"},
    ):
        ran = run(*(word.format(**names) for word in words.split()), "--json")
        said.append(json.loads(ran.out) | {"wall_s": 0})
    assert said[0] == said[1]


def test_the_environments_take_names():
    chase = gymnasium.make_vec(
        "orbital_defense.arena.rl:OrbitalChase-v0", side="defender", opponent="Wraith"
    )
    assert chase.unwrapped.opponent == "hybrid"
    seen = []
    for level, law in (("school-hound", "nash"), ("Beat a Hound", "Stalker")):
        env = gymnasium.make("OrbitalDefense-v1", level=level, attacker=law, ticks_per_step=300)
        env.reset(seed=0)
        seen.append(env.step([0] * 7)[0].tolist())
    assert seen[0] == seen[1]


def test_a_shipped_level_is_found_by_its_name_in_each_edition():
    for listed in catalogue().levels[::5]:
        assert find_level(listed.level.name.upper()) == listed
    first = find_level("school-hound@1")
    assert find_level("beat a hound@1") == find_level("Beat a Hound", first_rules=True) == first


def test_an_own_levels_name_works_unless_it_is_a_shipped_ones_or_is_shared():
    for level_id, name in (("a", "Up/Down"), ("b", "Thin Air"), ("c", "Twins"), ("d", "twins")):
        own_level(level_id, LEVEL.format(name))
    assert (find_level("up/down").id, find_level("Thin Air").id) == ("a", "escape-air")
    with pytest.raises(BadInput, match=r"2 levels are called 'Twins'. Give one of their ids: c, d"):
        find_level("Twins")


def test_a_near_miss_of_a_name_is_offered_that_name():
    assert "Did you mean 'lancer'?" in run("sim", "hounds", "--attacker", "lanser").err
    assert "Did you mean 'slip away'?" in run("sim", "slip awy").err


def test_an_id_comes_before_a_name_and_a_name_stands_only_for_a_valid_id():
    shown = {"Warden": "adaptive", "Lancer": "gutman"}
    assert choose("boss", "Warden", ["adaptive", "warden"], shown) == "warden"
    with pytest.raises(BadInput, match="unknown defender"):
        choose("defender", "Lancer", ["hold"], shown)


def test_a_users_pilot_can_pick_an_offer_by_the_name_on_its_card(tmp_path):
    names = {card.id: card.name.upper() for card in cards().values()}
    pilot = bot(tmp_path, top=f"Bot.choose = lambda self, view, offers: {names}[offers[1]]")
    said = run("sim", quiet_run(tmp_path), "--defender", pilot, "--seconds", 1.5, "--json")
    assert (said.status, len(json.loads(said.out)["picks"])) == (0, 1)
