"""Questions that take many runs of the solver."""
