import os
import shutil

import pytest


def needs(*tools):
    """Skips where a tool is missing, except under `.ci/run`, which has installed them all."""
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        stop = pytest.fail if os.environ.get("EVERY_TOOL_IS_INSTALLED") else pytest.skip
        stop(f"this needs {', '.join(missing)}")
