"""The pages on which a case is edited, imported, opened and saved."""
