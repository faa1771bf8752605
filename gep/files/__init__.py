"""Cases, plans, hourly data and plant lists, in and out of files."""

from gep.files.cases.forms import load_case
from gep.files.cases.saving import save_case

__all__ = ["load_case", "save_case"]
