"""The inner loops. Each runs as it is on tiny problems, and compiled on all others."""
