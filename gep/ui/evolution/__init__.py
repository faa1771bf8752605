"""The pages on differential evolution: a run to watch, and the published experiments."""
