import os
from contextlib import contextmanager

import pytest


def needs_dask():
    if os.name == "nt" and "WINEPREFIX" in os.environ:
        pytest.skip("Dask waits for Windows' coarse clock, which Wine does not have")


@contextmanager
def cluster():
    """The address of a Dask scheduler that listens only on the loopback interface."""
    needs_dask()
    from distributed import LocalCluster

    loopback = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    # Even with no dashboard, the scheduler would answer health checks on every interface.
    quiet = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=1, threads_per_worker=2, **loopback, **quiet) as local:
        yield local.scheduler_address
