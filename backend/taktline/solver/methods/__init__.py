"""The published methods. No `__init__` here imports numba, so that the registry loads without it."""
