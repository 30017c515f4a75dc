"""Runs in the real app. With no pressure a wave is empty, and its offers come in a second."""

from msgspec.structs import replace

from orbital_defense.game.rules.run import RunTable
from orbital_defense.store.levels import Listed, find_level
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.run_options import RunOptions


def level(**keys):
    return replace(find_level("survival").level, run=RunTable(**{"pressure": 0, **keys}))


def begin(game, keys=(), instead=None, **terms):
    """Under the shipped level's id, so that the menu finds it when it is saved."""
    listed = Listed("survival", instead or level(**dict(keys)), False)
    routes.start(game.app, listed, RunOptions(listed, **{"seed": 1, **terms}))
    return game.frames()


def play_on(game, until=lambda: False):
    """With no drawing, until play gives way to another screen."""
    play = game.scene
    for _ in range(600):
        if game.scene is not play or until():
            return game
        play.update(0.1)
    raise AssertionError("it played for a minute")


def rest(game, wall_s=1.0):
    for _ in range(round(wall_s * 10)):
        game.scene.update(0.1)
    return game


def to_offers(game):
    """And on, until the keys that fly may choose."""
    assert game.screen == "Picking" or play_on(game).screen == "Picking"
    return rest(game)


def take(game, key="return"):
    return rest(game.tap(key), 0.6)


def remove_boss(game):
    world = game.scene.match.world
    play_on(game, lambda: any(body.boss for body in world.sky.roster.bodies))
    world.sky.remove(set(world.sky.roster.attackers))
    world.view = world._look()
    return game


def to_debrief(game):
    game.scene.match.world.defenders[0].hull = 0
    assert play_on(game).screen == "RunDebrief"
    return rest(game).settle()
