"""Measurements of the solver: `python -m benchmarks.run FOLDER` and `python -m benchmarks.startup`."""
