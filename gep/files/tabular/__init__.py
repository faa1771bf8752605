"""Bytes to cells and back: encodings, separators, sheets and numbers."""
