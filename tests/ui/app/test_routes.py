"""Routes name their screens in strings, which no type checker follows."""

import inspect
import re
import subprocess
import sys

import pytest

from orbital_defense.ui.app import routes
from orbital_defense.ui.app.modes import MODES
from orbital_defense.ui.modes.escape import choosing
from orbital_defense.ui.modes.escape.transfers import EscapePlay
from orbital_defense.ui.modes.school import LessonPlay
from orbital_defense.ui.modes.survival.play import RunPlay
from orbital_defense.ui.modes.versus.round import RoundPlay
from orbital_defense.ui.play import live
from orbital_defense.ui.play.mode_screens import ModeScreens, screens_of

ROUTES = {
    name: x
    for name, x in (vars(routes) | vars(live) | vars(choosing)).items()
    if isinstance(x, routes.ScreenRoute)
}
DECLARED = routes.__annotations__ | live.__annotations__ | choosing.__annotations__


@pytest.mark.parametrize("name", ROUTES)
def test_a_route_leads_to_something_that_takes_the_arguments_it_declares(name):
    signature = inspect.signature(ROUTES[name].load())
    declared = re.match(r"Callable\[\[(.*)\], \w+\]", DECLARED[name])
    if declared:
        signature.bind(*declared[1].split(", "))


@pytest.mark.parametrize("play", [live.Play, EscapePlay, LessonPlay, RoundPlay, RunPlay])
def test_each_kind_of_fight_names_a_pause_screen_and_a_debrief(play):
    for screen, given in ((play.pause, ("app", "play", "why")), (play.debrief, ("app", "play"))):
        is_route = isinstance(screen, routes.ScreenRoute)
        inspect.signature(screen.load() if is_route else screen).bind(*given)


@pytest.mark.parametrize("mode", MODES)
def test_each_mode_has_a_menu_and_its_screens(mode):
    assert isinstance(screens_of(mode), ModeScreens)
    inspect.signature(routes.ScreenRoute(MODES[mode].menu).load()).bind("app")
    for shortcut in MODES[mode].shortcuts:
        inspect.signature(routes.ScreenRoute(shortcut.menu).load()).bind("app")


def test_the_title_is_the_only_screen_loaded_before_the_first_frame():
    script = (
        "import sys\nfrom orbital_defense.ui.app.launch import opened\nopened()\n"
        "print(*sys.modules)"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    later = r"orbital_defense\.(match|pilots|ui\.(menus\.|play|replay|modes|export|draw\.fight))"
    loaded = [module for module in ran.stdout.split() if re.match(later, module)]
    assert loaded == ["orbital_defense.ui.menus.title"]
