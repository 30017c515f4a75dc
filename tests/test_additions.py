"""New content is new files: `additions/` holds an upgrade, a rule, a boss and a craft."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
ADDED = ROOT / "tests" / "additions"
FOLDERS = ("orbital_defense", "assets", "levels")
UNCHANGED = (
    "(opens_whole_and_verifies and survival) or saved_run or meets_the_offers or second_environment"
)


def test_added_files_work_and_change_no_released_replay_run_or_environment(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, tmp_path / folder)
        for path in (x for x in (ADDED / folder).rglob("*") if x.is_file()):
            copy = tmp_path / path.relative_to(ADDED)
            assert not copy.exists()
            shutil.copy(path, copy)
    tests = ADDED / "check.py", ROOT / "tests" / "test_second_release.py"
    options = "-o", f"pythonpath={tmp_path.as_posix()!r} .", "-p", "no:cacheprovider"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", *options, "-k", f"check.py or {UNCHANGED}", *tests],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr
    assert int(re.search(r"(\d+) passed", done.stdout)[1]) >= 12
