# PyInstaller's recipe. `build.py` runs it.
import sys
from importlib.util import find_spec
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

TOP = Path(SPECPATH).parent
EXTRAS = ["matplotlib", "PIL", "imageio_ffmpeg", "gymnasium", "pettingzoo", "stable_baselines3"]
EXTRAS += ["torch", "onnxruntime", "distributed", "dask", "psutil"]
UNWANTED = ["readline", "dbm", "_dbm", "_gdbm"]  # they bring libraries under the GPL
UNWANTED += ["tkinter", "_tkinter", "turtle", "turtledemo", "idlelib", "curses", "_curses"]
UNWANTED += ["_curses_panel", "nis", "ensurepip", "venv", "lib2to3", "distutils", "antigravity"]
UNWANTED += ["setuptools", "pkg_resources", "pytest", "mypy", "hypothesis"]

# The game loads screens, attackers and studies by name. A user's pilot may want any of the
# standard library.
ours = (path.relative_to(TOP).with_suffix("") for path in TOP.glob("orbital_defense/**/*.py"))
hidden = [".".join(path.parts).removesuffix(".__init__") for path in ours]
wanted = sys.stdlib_module_names - set(UNWANTED)
hidden += [name for name in wanted if name[0] != "_" and find_spec(name)]
hidden += collect_submodules("rich._unicode_data", on_error="ignore") + ["pygame._sdl2.video"]

game = Analysis(
    [str(TOP / "standalone" / "entry.py")],
    pathex=[str(TOP)],
    hiddenimports=hidden,
    excludes=EXTRAS + UNWANTED,
    datas=[
        *((str(TOP / name), f"orbital_defense/_bundled/{name}") for name in ("assets", "levels")),
        *collect_data_files("fontpkg_chakra_petch"),
    ],
    # Tournaments hash the engine's source, to know whether a folder can be resumed.
    module_collection_mode={"orbital_defense": "pyz+py"},
)
archive = PYZ(game.pure)


def program(name, console):
    icon = str(TOP / "assets" / "icon.png") if sys.platform == "win32" else None
    return EXE(archive, game.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


programs = [program("orbital-defense", console=True)]
if sys.platform == "win32":  # there, a program either has a console or never has one
    programs.append(program("Orbital Defense", console=False))
COLLECT(*programs, game.binaries, game.datas, name="orbital-defense")
Path(workpath, "binaries.txt").write_text("\n".join(x[1] for x in game.binaries), "utf-8")
