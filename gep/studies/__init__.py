"""Questions that take many runs: what-if studies and the published experiments."""
