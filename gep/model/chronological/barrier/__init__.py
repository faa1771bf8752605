"""An interior-point method that uses the order of the hours. docs/chronological.md derives it."""
