"""The solver. `registry` loads without numba; `run` and all that it calls need it."""
