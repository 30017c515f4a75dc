"""Where the player's files go, and how to write one without ever leaving half of it."""

import os
import tempfile
from pathlib import Path

import platformdirs

_APP = "orbital-defense"


def data_folder() -> Path:
    return _chosen_home() or platformdirs.user_data_path(_APP, appauthor=False)


def config_folder() -> Path:
    return _chosen_home() or platformdirs.user_config_path(_APP, appauthor=False)


def _chosen_home() -> Path | None:
    home = os.environ.get("ORBITAL_DEFENSE_HOME")
    return Path(home).expanduser() if home else None


def write_atomically(path: Path, content: bytes) -> None:
    """Afterwards `path` holds all of the old content or all of the new, whatever happens."""
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
