"""What a player stored with the first release. Commit 97488fb wrote it: never record it again."""

import json
import shutil
from pathlib import Path

_FIXTURES = Path(__file__).parent / "fixtures"
_HOME = _FIXTURES / "release-1" / "home"

FACTS = json.loads((_HOME.parent / "facts.json").read_text())  # as that release reported them
PLAYERS_REPLAYS = sorted(_HOME.glob("replays/*.odr"))
REPLAYS = [*PLAYERS_REPLAYS, *sorted(_FIXTURES.glob("*-format-1.odr"))]


def move_in(home):
    """Give the test that player's folder."""
    shutil.copytree(_HOME, home, dirs_exist_ok=True)


def replay_of(level, home=_HOME):
    (path,) = home.glob(f"replays/*-{level}-*.odr")
    return path
