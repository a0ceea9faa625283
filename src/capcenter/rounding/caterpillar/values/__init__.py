"""What Section 2 works on: assignments, caterpillars and y-flows."""
