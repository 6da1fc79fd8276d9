"""Intensity-modulated, direct-detection optical links for GNU Radio.

Every public name is imported on first use, so ``from gnuradio import imdd`` is instant and only
the blocks need GNU Radio.
"""

from __future__ import annotations

import importlib
import pkgutil
from pathlib import Path
from typing import Any

__version__ = "0.1.0"

_EXPORTS = {
    "errors": "InputError RunError",
    "constellation": "Constellation builtin_names load label_gain optimize_labels save",
    "dsp.waveform": "modulate",
    "dsp.noise": "add_awgn",
    "dsp.chi2": "add_chi2",
    "dsp.detection": "correlate",
    "dsp.detectors": "demodulate",
    "dsp.soft": "soft_demodulate",
    "theory.snr": "n0_from_snr n_ase_from_photons snr_from_n0",
    "theory.chi2": "chi2_error_rates",
    "theory.exact": "exact_error_rates",
    "theory.bounds": "ErrorRates nearest_neighbour_ser simplex_ser union_bound",
    "theory.figures": "headline_figures",
    "theory.information": "information_curves mutual_information snr_for_rate",
    "theory.limits": "asymptotic_gains zero_crossing_bounds zero_crossings",
    "theory.sensitivity": "required_snr",
    "theory.spectrum": "fractional_bandwidth power_spectrum",
    "design": "contains_c4 design_constellation lattice_code",
    "simulation.sweep": "ber",
    "simulation.result": "Result",
    "simulation.store": "load_results",
    "simulation.passband": "load_link passband_chain shipped_links",
    "simulation.passband.sensitivity": "delivered_power_dbm link_sensitivity",
    "endpoints.recordings": "read_recording write_recording",
    "endpoints.sink": "endpoint_sink",
    "endpoints.source": "endpoint_source",
    "transfer.sending": "send_file send_prbs",
    "transfer.receiving": "receive_file receive_prbs",
    "transfer.pattern": "prbs_payloads",
    "transfer.reports": "ReceptionFailed",
    "companion": "open_companion",
    "views.report": "reproduce_paper",
    "views.scope.window": "show_scope",
    "diagnosis": "diagnose",
    "views.ber": "plot_ber",
    "views.information": "plot_information",
    "views.portrait": "plot_constellation",
}


def _homes() -> dict[str, str]:
    """Map each public name to its module. Block NAME lives in ``blocks/NAME.py``."""
    homes = {name: module for module, names in _EXPORTS.items() for name in names.split()}
    for block in pkgutil.iter_modules([str(Path(__file__).with_name("blocks"))]):
        if not block.name.startswith("_"):
            homes[block.name] = f"blocks.{block.name}"
    return homes


def __getattr__(name: str) -> Any:
    home = _homes().get(name)
    if home is None:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f".{home}", __name__), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted([*_homes(), "__version__"])
