"""A link built by hand from five blocks, checked against theory. It proves an install."""

from gnuradio import gr, imdd

c = imdd.load("c4")
n0 = imdd.n0_from_snr(c, 8.0)

source = imdd.symbol_source(c, symbols=1_000_000, seed=1)
counter = imdd.error_counter(c)
top = gr.top_block()
top.connect(
    source, imdd.modulator(c), imdd.awgn_channel(n0, seed=1), imdd.demodulator(c), (counter, 1)
)
top.connect(source, (counter, 0))
top.run()

exact = imdd.exact_error_rates(c, n0)
print(f"measured {counter.estimate}")
print(f"exact    SER {exact.ser:.3e}, BER {exact.ber:.3e}")

expected = exact.ser * counter.counts.symbols
if abs(counter.counts.symbol_errors - expected) > 5 * expected**0.5:
    raise SystemExit("The count is over five standard deviations from theory.")
