"""The passband flowgraph against the stock AWGN chain, for 16 points at 8 samples a symbol."""

from __future__ import annotations

import resource
import statistics
import time
from typing import Any

from gnuradio import gr, imdd
from stock import stock_chain

SPS, RUNS = 8, 3


def passband(c: imdd.Constellation, symbols: int, **level: Any) -> tuple[float, float]:
    """Build and run the link; return its seconds and its SER."""
    started = time.perf_counter()
    chain = imdd.passband_chain(c, SPS, **level)
    source = imdd.symbol_source(c, chain.lead_symbols + symbols + chain.tail_symbols)
    counter = imdd.error_counter(c, skip=chain.lead_symbols, symbols=symbols)
    decide = chain.demodulator or imdd.demodulator(c, SPS)
    top = gr.top_block()
    top.connect(source, imdd.modulator(c, SPS), *chain.blocks, decide, (counter, 1))
    top.connect(source, counter)
    top.run()
    return time.perf_counter() - started, counter.counts.symbol_errors / symbols


def megasamples(symbols: int, runs: list[tuple[float, float]]) -> float:
    return symbols * SPS / statistics.median(seconds for seconds, _ in runs) / 1e6


def main() -> None:
    c = imdd.load("c16-optical")
    n0 = imdd.n0_from_snr(c, 12.0)
    peaks = []
    for symbols in 2**22, 2**25:
        passband(c, symbols, n0=n0)
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    print(f"peak memory: {peaks[0]:.0f} MB for 2^22 symbols, {peaks[1]:.0f} MB for 2^25")
    runs = [stock_chain(c, n0, SPS, 2**21) for _ in range(RUNS)]
    stock = megasamples(2**21, runs)
    print(f"{'stock AWGN chain':28}{stock:7.0f} MS/s          SER {runs[0][1]:.2e}")
    for name, symbols, level in (
        ("ideal passband", 2**25, {"n0": n0}),
        ("datacentre-fibre, -17 dBm", 2**23, {"link": "datacentre-fibre", "rx_power_dbm": -17}),
        ("indoor-led, -35 dBm", 2**23, {"link": "indoor-led", "rx_power_dbm": -35}),
    ):
        passband(c, 2**10, **level)
        runs = [passband(c, symbols, **level) for _ in range(RUNS)]
        rate = megasamples(symbols, runs)
        print(f"{name:28}{rate:7.0f} MS/s {rate / stock:6.1f}×  SER {runs[0][1]:.2e}")


if __name__ == "__main__":
    main()
