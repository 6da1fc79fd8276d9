"""One sweep on one worker, on two, and on a Dask cluster of two on loopback.

The vector method keeps each worker to one thread, and the single worker is pinned to one core.
Times are those of the whole command, with the start of local workers and the connection to Dask.
"""

from __future__ import annotations

import logging
import os
import sys

from distributed import LocalCluster
from harness import GR_IMDD, measure

SYMBOLS = sys.argv[1] if len(sys.argv) > 1 else "1e9"
SWEEP = [*GR_IMDD, "ber", "c16-electrical", "c16-optical", "--ebn0", "10:1:14"]
SWEEP += ["--method", "vector", "--symbols", SYMBOLS]

if __name__ == "__main__":
    measure([*SWEEP[:-1], "1"])
    core = str(min(os.sched_getaffinity(0)))
    one, _ = measure(["taskset", "-c", core, *SWEEP, "--workers", "1"])
    two, _ = measure([*SWEEP, "--workers", "2"])
    print(f"one worker {one:.1f} s, two {two:.1f} s: {one / two:.2f}×", flush=True)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": logging.ERROR}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        dask, _ = measure([*SWEEP, "--scheduler", cluster.scheduler_address])
    print(f"two Dask workers {dask:.1f} s: {dask / two - 1:+.1%}")
