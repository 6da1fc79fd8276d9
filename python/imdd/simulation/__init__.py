"""Error-rate measurements: flowgraph and vector runs, stopping rules, sweeps."""
