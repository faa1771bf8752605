"""Files that were not written for the planner."""
