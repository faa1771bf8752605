"""The dispatch as a linear program, with the units in service as its parameters."""
