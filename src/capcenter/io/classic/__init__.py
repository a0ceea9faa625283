"""The formats of the classic benchmarks: TSPLIB, and OR-Library's pmed."""
