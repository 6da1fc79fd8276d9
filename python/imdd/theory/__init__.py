"""SNR measures and error rates by formula and quadrature."""
