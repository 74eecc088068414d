"""Other solvers, on models of the plain type-1 problem. They need the extra `peers`."""
