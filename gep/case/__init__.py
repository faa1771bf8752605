"""A case: frozen, validated tables, described by one field table."""

from gep.case.build import build_case
from gep.case.case import Case, Tables
from gep.case.problems import InputError, Problem

__all__ = ["Case", "InputError", "Problem", "Tables", "build_case"]
