"""The bounded method under chronological operation. docs/chronological.md explains it."""
