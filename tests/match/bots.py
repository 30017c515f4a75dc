"""Users' files, written for a test: pilots and a short level."""

import textwrap
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"
SENTRY = f"{EXAMPLES / 'my_defender.py'}:Sentry"
INTERCEPTOR = f"{EXAMPLES / 'my_attacker.py'}:Interceptor"

SHORT_LEVEL = """
format = 1
name = "Short"
duration_s = 4
defender.hull = 1

[[debris]]
count = 2

[[attackers]]
position = [0, 700]
scatter_m = 200
"""


def bot(folder, command="return Command()", init="pass", top="", name="bot"):
    """Writes a pilot from the bodies of its methods, and gives its name."""
    path = folder / f"{name}.py"
    path.write_text(
        "import os, sys, time, random, numpy as np; from orbital_defense.arena import *\n"
        "class Bot:\n"
        f"    def command(self, view):\n{textwrap.indent(textwrap.dedent(command), ' ' * 8)}\n"
        f"    def __init__(self):\n        {init}\n"
        f"{top}\n",
        encoding="utf-8",
    )
    return f"{path}:Bot"


def short_level(folder):
    path = folder / "short.toml"
    path.write_text(SHORT_LEVEL)
    return path


def quiet_run(folder):
    """A run of three empty waves."""
    path = folder / "quiet.toml"
    path.write_text(
        'format = 2\nname = "Quick"\nmode = "survival"\nrun = { waves = 3, pressure = 0 }\n'
        "shields = {}\nburst = {}\nchain = {}\n"
    )
    return path
