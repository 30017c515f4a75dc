"""Builds the standalone game for this system, and packs it into `dist/`.

It needs the `standalone` extra. `python -m standalone.check` then tries the result.
"""

import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from orbital_defense import __version__
from standalone.notices import notices

HERE = Path(__file__).parent
DIST = HERE.parent / "dist"
NAME = f"orbital-defense-{__version__}-{platform.system()}-{platform.machine()}".lower()

_MOST_BYTES = 90_000_000


def build(work: Path) -> Path:
    places = "--distpath", str(work), "--workpath", str(work / "parts")
    command = [sys.executable, "-m", "PyInstaller", "--log-level=ERROR", *places]
    subprocess.run([*command, str(HERE / "game.spec")], check=True)
    folder = (work / "orbital-defense").rename(work / NAME)
    binaries = (work / "parts" / "game" / "binaries.txt").read_text("utf-8").splitlines()
    (folder / "NOTICES.txt").write_text(notices(map(Path, binaries)), "utf-8")
    about = (HERE / "README.txt").read_text("utf-8").format(version=__version__)
    (folder / "README.txt").write_text(about, "utf-8")
    shutil.copy(HERE.parent / "assets" / "icon.png", folder)
    shutil.copytree(HERE.parent / "docs", folder / "docs")
    shutil.copytree(
        HERE.parent / "examples",
        folder / "examples",
        ignore=shutil.ignore_patterns("train_*", "__pycache__"),
    )
    if sys.platform == "linux":
        for name in ("orbital-defense.desktop", "add-to-menu.sh"):
            shutil.copy(HERE / name, folder)
    kind = (
        "zip" if sys.platform == "win32" else "xztar"
    )  # zip would lose the links between libraries
    return Path(shutil.make_archive(str(DIST / NAME), kind, work, NAME))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        packed = build(Path(scratch))
    print(f"Wrote {packed}: {packed.stat().st_size / 1e6:.0f} MB")
    if packed.stat().st_size > _MOST_BYTES:
        sys.exit(f"That is over the limit of {_MOST_BYTES / 1e6:.0f} MB.")
