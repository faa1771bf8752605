"""Runs and experiments of differential evolution as tables and charts."""
