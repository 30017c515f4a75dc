"""The game as a user installs it, run from a folder that has none of the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.end_to_end.needs import needs

CHECKOUT = Path(__file__).parents[2]
PLAY = """
import time, pygame, orbital_defense
from orbital_defense.ui.app.launch import opened
app = opened((640, 360))
pygame.event.post(pygame.Event(pygame.KEYDOWN, scancode=pygame.KSCAN_RETURN, mod=0))
for _ in range(10):
    app.frame(0.05)
deadline = time.monotonic() + 30
while not app.speakers.ready:
    assert time.monotonic() < deadline, "the sounds were never made"
    app.speakers.update(0.05)
    time.sleep(0.02)  # frames drawn flat out would starve the thread that makes the sounds
app.frame(0.05)
print(app.scene.match.view.tick > 0, orbital_defense.__file__)
app.close()
"""


def run(*words, **how):
    done = subprocess.run(words, capture_output=True, text=True, timeout=120, **how)
    assert done.returncode == 0, done.stderr
    return done.stdout


def as_wheel(source):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", cwd=source)
    return next(source.glob("dist/*.whl"))


def as_git_url(source):
    needs("git")
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for words in (("init",), ("add", "."), ("commit", "--no-gpg-sign", "-m", "All")):
        run(*git, *words, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("packed", [as_wheel, as_git_url])
def test_an_install_plays_from_another_folder(packed, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for folder in ("orbital_defense", "assets", "levels"):
        shutil.copytree(CHECKOUT / folder, source / folder, ignore=lambda *_: ["__pycache__"])
    for file in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(CHECKOUT / file, source)
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--no-compile")
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, packed(source))
    shutil.rmtree(source, ignore_errors=True)

    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert f"True {site}" in run(sys.executable, "-c", PLAY, **elsewhere)
    command = next(site.glob("bin/orbital-defense*"))
    ran = run(command, "sim", "first-light", "--seconds", "1", "--json", **elsewhere)
    assert json.loads(ran)["ticks"] == 60
