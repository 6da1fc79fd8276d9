"""Start-up times, and peak memory at two run lengths."""

from __future__ import annotations

import statistics

from harness import GR_IMDD, measure

BER = [*GR_IMDD, "ber", "c16-electrical"]

if __name__ == "__main__":
    for title, command in (("--help", [*GR_IMDD, "--help"]), ("one point", [*BER, "--ebn0", "10"])):
        measure(command)
        print(f"{title}: {statistics.median(measure(command)[0] for _ in range(5)):.2f} s")
    for flags, lengths in (
        ("--ebn0 10", ("1e8", "1e9")),
        ("--ebn0 10 --method vector", ("1e8", "1e9")),
        ("--photons-per-bit 40", ("1e7", "1e8")),
    ):
        peaks = (measure([*BER, *flags.split(), "--symbols", n])[1] for n in lengths)
        cells = (f"{peak:.0f} MB at {n} symbols" for peak, n in zip(peaks, lengths, strict=True))
        print(f"{flags}: {', '.join(cells)}")
