"""Earlier releases, for benchmarks that run beside one."""

import subprocess
import tarfile
from io import BytesIO
from pathlib import Path

FIRST_RELEASE, LAST_RELEASE = "97488fb", "ebb203d"
ROOT = Path(__file__).parent.parent


def unpacked(release: str, folder: str) -> Path:
    """The top folder of that release, made inside this one."""
    packed = subprocess.check_output(["git", "archive", release], cwd=ROOT)
    with tarfile.open(fileobj=BytesIO(packed)) as archive:
        archive.extractall(Path(folder, release), filter="data")
    return Path(folder, release)
