"""A case's inputs as tables and charts, which need no plan."""
