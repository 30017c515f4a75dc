"""The first release, for benchmarks that run beside it."""

import subprocess
import tarfile
from io import BytesIO
from pathlib import Path

FIRST_RELEASE = "97488fb"
ROOT = Path(__file__).parent.parent


def unpacked(folder: str) -> Path:
    """Its top folder, made inside this one."""
    packed = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=BytesIO(packed)) as archive:
        archive.extractall(Path(folder, FIRST_RELEASE), filter="data")
    return Path(folder, FIRST_RELEASE)
