"""One plan as sentences, tables and charts."""
