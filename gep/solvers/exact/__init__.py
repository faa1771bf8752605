"""The exact method: dynamic programming over lists of fleets."""
