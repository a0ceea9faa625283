"""A kit for testing solvers of the capacitated k-center problem."""
