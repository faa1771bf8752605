"""A case as a folder, zip or workbook; plan files; the examples."""
