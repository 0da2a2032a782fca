"""Dynamic detrended fluctuation analysis."""
