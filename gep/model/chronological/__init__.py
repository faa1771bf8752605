"""Chronological operation: the least-cost dispatch of every hour, and a simulation of outages."""
