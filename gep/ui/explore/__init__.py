"""The pages that question a plan: what if, what else, and what if we are wrong."""
