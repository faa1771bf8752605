"""What is handed over: the report and the results workbook."""
