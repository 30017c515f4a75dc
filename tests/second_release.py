"""What a player stored with the second release. Commit ebb203d wrote it: never record it again.

Bots flew the runs in the player's name. The runs in `replays/` start with a build, so that
between them every upgrade and every boss acts.
"""

import json
import shutil
from pathlib import Path

FOLDER = Path(__file__).parent / "fixtures" / "release-2"
FACTS = json.loads((FOLDER / "facts.json").read_text("utf-8"))  # as that release reported them
REPLAYS = sorted(FOLDER.glob("**/replays/*.odr"))


def move_in(home):
    """Give the test that player's folder."""
    shutil.copytree(FOLDER / "home", home, dirs_exist_ok=True)


def replay_of(level):
    """The first of that level's replays."""
    return next(path for path in REPLAYS if level in path.stem)
