"""One sweep on one worker, on two, and on a Dask cluster of two on loopback.

The vector method keeps each worker to one thread, and the single worker is pinned to one core.
Times are those of the whole command, with the start of local workers and the connection to Dask.
Two separate commands that each do half show what the machine allows.
"""

from __future__ import annotations

import logging
import os
import statistics
from concurrent.futures import ThreadPoolExecutor

from distributed import LocalCluster
from harness import GR_IMDD, measure

NAMES, ROUNDS = ("c16-electrical", "c16-optical"), 5
BER = [*GR_IMDD, "ber", "--ebn0", "10:1:14", "--method", "vector", "--symbols", "5e8"]
CORES = sorted(os.sched_getaffinity(0))[:2]


def pinned(core: int, *names: str) -> float:
    return measure(["taskset", "-c", str(core), *BER, *names, "--workers", "1"])[0]


def one_round(scheduler: str) -> tuple[float, ...]:
    with ThreadPoolExecutor(2) as pool:
        halves = max(pool.map(pinned, CORES, NAMES))
    two, _ = measure([*BER, *NAMES, "--workers", "2"])
    dask, _ = measure([*BER, *NAMES, "--scheduler", scheduler])
    return pinned(CORES[0], *NAMES), two, dask, halves


if __name__ == "__main__":
    measure([*BER[:-1], "1", *NAMES])
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": logging.ERROR}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        rounds = [one_round(cluster.scheduler_address) for _ in range(ROUNDS)]
    one, two, dask, halves = (statistics.median(each) for each in zip(*rounds, strict=True))
    print(f"one worker {one:.1f} s, two {two:.1f} s: {one / two:.2f}×")
    print(f"two Dask workers {dask:.1f} s: {dask / two - 1:+.1%}")
    print(f"two separate commands {halves:.1f} s: {one / halves:.2f}×")
