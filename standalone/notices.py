"""The licences of all that a standalone build carries."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

_NOTICE = re.compile(r"licen[cs]e|copying|notice|ofl|lgpl", re.IGNORECASE)


def notices(binaries: Iterable[Path]) -> str:
    """`binaries` are where the build's libraries were copied from."""
    sections = [(f"Python {sys.version.split()[0]}", _pythons())]
    # PyInstaller's own loader is part of each program.
    for package in (*_dependencies("orbital-defense"), distribution("pyinstaller")):
        sections.append((f"{package.name} {package.version}", _licence_of(package)))
    sections += _system_libraries(binaries)
    return "\n\n".join(f"{'=' * 79}\n{name}\n{'=' * 79}\n\n{text}" for name, text in sections)


def _dependencies(name: str) -> list[Distribution]:
    found: dict[str, Distribution] = {}
    for need in map(Requirement, distribution(name).requires or ()):
        if need.marker is None or need.marker.evaluate({"extra": ""}):
            found |= {x.name: x for x in (distribution(need.name), *_dependencies(need.name))}
    return sorted(found.values(), key=lambda package: package.name.lower())


def _licence_of(package: Distribution) -> str:
    files = [
        Path(str(file.locate()))
        for file in package.files or ()
        if _NOTICE.search(file.name) and file.suffix not in (".py", ".pyc", ".pyi", ".html")
    ]
    named = package.metadata.get_all("License-Expression") or package.metadata.get_all("License")
    if not (texts := [_read(file) for file in files] or named):
        raise SystemExit(f"{package.name} has no licence to pass on")
    return "\n\n".join(dict.fromkeys(texts))


def _pythons() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        for file in sorted(Path(folder).glob("LICENSE*.txt")):
            return _read(file)
    raise SystemExit("this Python has no licence file to pass on")


def _system_libraries(binaries: Iterable[Path]) -> Iterator[tuple[str, str]]:
    """Debian and its kin record what owns each file, and under which licence."""
    if not shutil.which("dpkg"):
        return
    patterns = [
        f"*/{x.name}" for x in binaries if x.is_relative_to("/lib") or x.is_relative_to("/usr/lib")
    ]
    listing = subprocess.run(["dpkg", "-S", *patterns], capture_output=True, text=True).stdout
    for owner in sorted({line.partition(":")[0] for line in listing.splitlines()}):
        if (file := Path("/usr/share/doc", owner, "copyright")).exists():
            yield owner, _read(file)


def _read(file: Path) -> str:
    return file.read_text("utf-8", errors="replace").strip()
