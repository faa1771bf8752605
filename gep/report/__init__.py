"""Figures and words that present a plan."""
