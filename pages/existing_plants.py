"""Plants in service and committed projects."""

from gep.ui.editors import edit_table
from gep.ui.state import start_page

start_page("Existing plants")
edit_table("existing")
