"""The AWGN flowgraph against GNU Radio's own C++ blocks: 16 points at sps 8."""

from __future__ import annotations

from gnuradio import imdd
from harness import rate, side_by_side
from stock import stock_chain

NAME, EBN0_DB, SPS = "c16-electrical", 10, 8
SYMBOLS, STOCK_SYMBOLS = 200_000_000, 4_000_000


def ours() -> float:
    return rate(SYMBOLS * SPS, lambda: imdd.ber(NAME, ebn0_db=EBN0_DB, symbols=SYMBOLS))


def stock() -> float:
    seconds, _ = stock_chain(imdd.load(NAME), imdd.n0_from_snr(NAME, EBN0_DB), SPS, STOCK_SYMBOLS)
    return STOCK_SYMBOLS * SPS / seconds / 1e6


if __name__ == "__main__":
    side_by_side("flowgraph against the stock chain", "MS/s", ours, stock)
    [result] = imdd.ber(NAME, ebn0_db=EBN0_DB, symbols=10**6)
    _, ser = stock_chain(imdd.load(NAME), result.point.n0, SPS, 10**6)
    print(f"SER: ours {result.ser:.4f}, stock {ser:.4f}, exact {result.ser_theory:.4f}")
