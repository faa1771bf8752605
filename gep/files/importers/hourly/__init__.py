"""Hourly load and output, as grid operators and weather tools publish them."""
