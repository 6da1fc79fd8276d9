import numpy as np
import pytest
from gnuradio import imdd
from scipy.optimize import brentq
from scipy.stats import chi2, ncx2

# OOK at sps 1, by modes, at 5, 10, 15, 25 and 50 photons per bit; computed independently.
OOK_BER = {
    1: (0.026856, 0.0019128, 0.00014369, 8.6208e-07, 2.7298e-12),
    2: (0.04189, 0.0036695, 0.00031819, 2.3346e-06, 9.9958e-12),
    4: (0.066519, 0.007743, 0.00083324, 8.453e-06, 6.098e-11),
}


def ook(photons, **options):
    return imdd.chi2_error_rates("ook", imdd.n_ase_from_photons("ook", photons), **options).ber


@pytest.mark.parametrize("modes", OOK_BER)
def test_reference_error_rates(modes):
    found = [ook(photons, sps=1, modes=modes) for photons in (5, 10, 15, 25, 50)]
    assert found == pytest.approx(OOK_BER[modes], rel=1e-4, abs=0)


@pytest.mark.parametrize(("modes", "photons"), [(1, 38.32), (2, 40.7), (4, 44.15), (10, 51.18)])
def test_reference_sensitivities(modes, photons):
    found = brentq(lambda p: np.log(ook(p, sps=1, modes=modes) / 1e-9), 30, 60)
    assert found == pytest.approx(photons, abs=0.005)


def test_matched_filter_against_scipy():
    freedom, centrality = 2 * 3 * 5, 4 * 20
    cut = freedom + centrality / 2
    expected = (chi2.sf(cut, freedom) + ncx2.cdf(cut, freedom, centrality)) / 2
    assert ook(20, sps=5, modes=3, detector="matched") == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(("photons", "modes"), [(2, 1), (15, 1), (60, 2)])
def test_two_samples_against_a_double_integral(photons, modes):
    r, step = np.linspace(0, 22, 20_001, retstep=True)
    r = r[1:] - step / 2
    dark = 2 * r * step * chi2.pdf(r * r, 2 * modes)
    lit = 2 * r * step * ncx2.pdf(r * r, 2 * modes, 2 * photons)
    # For each first sample, "lit" is decided from some second sample upwards.
    ratio = np.log(np.maximum(lit, 1e-300) / dark)
    cut = np.searchsorted(ratio, -ratio)
    missed, false = np.append(0, lit.cumsum()), np.append(dark[::-1].cumsum()[::-1], 0)
    expected = (lit @ missed[cut] + dark @ false[cut]) / 2
    assert ook(photons, sps=2, modes=modes) == pytest.approx(expected, rel=1e-4, abs=0)


@pytest.mark.parametrize("options", [{"sps": 1}, {"sps": 8}, {"detector": "matched"}])
def test_from_no_light_to_no_noise(options):
    rates = [ook(photons, **options) for photons in np.geomspace(1e-9, 1e8, 18)]
    assert rates[0] == pytest.approx(0.5, abs=1e-4) and rates[-1] == 0
    assert (np.diff(rates) <= 1e-6).all()


def test_no_formula_with_a_subcarrier():
    assert imdd.chi2_error_rates("c4", 0.1) is None
