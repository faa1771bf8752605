"""Runs a study's many tasks: in this process, on local cores or on a Dask cluster."""

from gep.studies.runner.batch import Runner

__all__ = ["Runner"]
