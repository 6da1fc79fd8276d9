"""Counting errors in a GNU Radio flowgraph."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from ..dsp.counting import Counts
from .point import Point


def run_flowgraph(top: Any, tick: Callable[[], None] = lambda: None) -> None:
    """Run to the end, calling ``tick`` ten times a second.

    ``top.run()`` would swallow Ctrl-C and return as if the stream had ended.
    """
    waiter = ThreadPoolExecutor(1)
    try:
        top.start()
        ended = waiter.submit(top.wait)
        while not wait([ended], 0.1).done:
            tick()
    except BaseException:
        top.stop()
        raise
    finally:
        # A block may still be compiling its kernel; the waiting thread holds on to the flowgraph.
        waiter.shutdown(wait=False)
    ended.result()


def count_errors(
    point: Point, start: int, symbols: int, threads: int, report: Callable[[int], None]
) -> Counts:
    """Send ``symbols`` symbols from index ``start`` on. Every block has a thread of its own."""
    from ..blocks.demodulator import demodulator
    from ..blocks.error_counter import error_counter
    from ..blocks.modulator import modulator
    from ..blocks.symbol_source import symbol_source

    # isort: split
    from gnuradio import gr

    c, scenario, seed = point.constellation, point.scenario, point.stream_seed
    sps, lead, tail = scenario.sps, 0, 0
    if scenario.model == "passband":
        from .passband import build

        level: dict[str, Any] = (
            {"link": scenario.link, "rx_power_dbm": point.value}
            if scenario.link
            else {"n0": point.n0}
        )
        chain = build(c, sps, seed, start * sps, **level)
        lead, tail = chain.lead_symbols, chain.tail_symbols
        path = [*chain.blocks, chain.demodulator or demodulator(c, sps)]
    elif scenario.modes and scenario.detector:
        from ..blocks.chi2_channel import chi2_channel

        path = [
            chi2_channel(point.n_ase, sps, seed, modes=scenario.modes, start=start * sps),
            demodulator(
                c, sps, detector=scenario.detector, n_ase=point.n_ase, modes=scenario.modes
            ),
        ]
    else:
        from ..blocks.awgn_channel import awgn_channel

        path = [awgn_channel(point.n0, sps, seed, start=start * sps), demodulator(c, sps)]
    source = symbol_source(c, lead + symbols + tail, seed, start=start)
    counter = error_counter(c, skip=lead, symbols=symbols)
    top = gr.top_block()
    top.connect(source, modulator(c, sps), *path, (counter, 1))
    top.connect(source, counter)
    run_flowgraph(top, lambda: report(counter.counts.symbols))
    return counter.counts
