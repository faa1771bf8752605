"""Probabilistic operation: rules for hydro and stores, and thermal outages by convolution."""
