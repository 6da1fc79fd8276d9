"""Sample-level kernels on arrays: waveform, noise, detection. No GNU Radio here."""
