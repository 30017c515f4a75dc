import pytest
from pygame import Rect

from orbital_defense.store.settings import Placement, SettingsFile
from orbital_defense.ui.app import window
from orbital_defense.ui.system.sdl import displays, fitted

MAIN, LEFT = Rect(0, 0, 1366, 768), Rect(-1920, -200, 1920, 1080)


@pytest.mark.parametrize(
    ("last", "screens", "now"),
    [
        ((-1800, -100, 900, 600), [MAIN, LEFT], (-1800, -100, 900, 600)),
        ((-1800, -100, 900, 600), [MAIN], (233, 84, 900, 600)),
        ((900, -40, 900, 600), [MAIN, LEFT], (466, 0, 900, 600)),
        ((0, 0, 1600, 900), [MAIN, LEFT], (-1760, -110, 1600, 900)),
        ((0, 0, 1600, 900), [MAIN], None),
    ],
)
def test_a_window_keeps_as_much_of_its_place_as_still_fits(last, screens, now):
    assert fitted(Rect(last), screens) == (now and Rect(now))


@pytest.mark.parametrize("fullscreen", [False, True])
def test_the_window_opens_where_it_was_left(launch, monkeypatch, fullscreen):
    monkeypatch.setattr(window, "displays", lambda: [*displays(), LEFT])
    game = launch()
    game.app.window.native.size, game.app.window.native.position = (700, 400), (-900, 50)
    game.app.change(fullscreen=fullscreen)
    game = launch(None)
    assert game.app.settings.window == Placement(-900, 50, 700, 400)
    if not fullscreen:
        native = game.app.window.native
        assert (native.position, native.size) == ((-900, 50), (700, 400))


@pytest.mark.parametrize("last", [Placement(5, 5, 9000, 9000), Placement(5, 5, 10, 10)])
def test_a_size_that_does_not_fit_gives_the_usual_window_and_is_kept_for_later(launch, last):
    usual = launch(None).app.window.native.size
    SettingsFile().change(window=last)
    assert launch(None).app.window.native.size == usual
    assert launch().app.settings.window == last
