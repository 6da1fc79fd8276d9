import numpy as np
import pytest
from gnuradio import imdd
from gnuradio.imdd.constellation import PAPER_FORMATS


@pytest.mark.parametrize("name", PAPER_FORMATS)
@pytest.mark.parametrize("sps", [3, 4, 8, 11, 40])
def test_waveforms_follow_the_formula_and_come_back(name, sps):
    c = imdd.load(name)
    labels = np.random.default_rng(sps).integers(0, len(c), 101)
    x, phase = imdd.modulate(c, labels, sps), 2 * np.pi * np.arange(sps) / sps
    s1, s2, s3 = c.points[labels].T[..., None]
    expected = s1 + np.sqrt(2) * (s2 * np.cos(phase) + s3 * np.sin(phase))
    assert x.dtype == np.float32 and x.min() >= 0
    np.testing.assert_allclose(x, expected.ravel(), atol=1e-6)
    np.testing.assert_allclose(imdd.correlate(x, sps), c.points[labels], atol=2e-6)
    assert np.array_equal(imdd.demodulate(c, x, sps), labels)


@pytest.mark.parametrize("name", PAPER_FORMATS)
def test_waveforms_have_the_three_powers(name):
    c = imdd.load(name)
    for sps in (3, 8, 4096):
        x = imdd.modulate(c, np.arange(len(c)), sps).astype(float)
        assert ((x * x).mean(), x.mean()) == pytest.approx(c.powers[:2], rel=1e-6)
        assert x.max() <= c.powers.peak * (1 + 1e-6)
    assert x.max() == pytest.approx(c.powers.peak, rel=1e-6)


@pytest.mark.parametrize(("name", "sps"), [("c16-peak", 8), ("qam256", 5), ("pam3", 1), ("ook", 2)])
def test_decisions_are_the_nearest_waveform(name, sps):
    c, rng = imdd.load(name), np.random.default_rng(1)
    table = imdd.modulate(c, np.arange(len(c)), sps).reshape(-1, sps).astype(float)
    y = table[rng.integers(0, len(c), 2003)] + rng.normal(0, 1.0, (2003, sps))
    squares = np.square(y[:, None] - table).sum(axis=2)
    chosen = squares[np.arange(len(y)), imdd.demodulate(c, y.ravel(), sps)]
    np.testing.assert_allclose(chosen, squares.min(axis=1), atol=1e-4)


def test_a_subcarrier_needs_three_samples():
    with pytest.raises(imdd.InputError, match="sps 2 is too few for c4"):
        imdd.modulate("c4", [0], sps=2)
