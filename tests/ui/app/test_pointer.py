import pygame

from tests.scenes import level_of


def test_the_pointer_is_kept_inside_only_while_the_player_flies(game):
    window = game.app.window.native
    assert not window.grab_mouse
    game.fly(level_of())
    assert window.grab_mouse
    game.tap("escape")
    assert not window.grab_mouse
    game.tap("escape")
    assert window.grab_mouse
    game.post(pygame.WINDOWFOCUSLOST).frames()
    assert not window.grab_mouse
    game.fly(level_of(), bot="hold")
    assert not window.grab_mouse
