from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.ui.export.film import Film
from tests.ui.fights import fight, flown, ticks_of


def test_a_hits_red_edge_fades_in_a_rendered_episode():
    level = fight("gutman")
    hit, film = ticks_of(flown(level), Happening.HIT)[0], Film((320, 180))
    match, reds = Match(Setup("fight", level)), {}
    while match.view.tick < hit + 45:
        view = match.step(Command())
        if view.tick in (hit - 1, hit, hit + 45):
            reds[view.tick - hit] = film.frame(view, {})[60:100, 0, 0].mean()
    assert reds[0] > reds[-1] + 80
    assert reds[45] < reds[-1] + 10
