"""The bounded method: a feasible plan, and a proof of how far from the optimum it can be."""
