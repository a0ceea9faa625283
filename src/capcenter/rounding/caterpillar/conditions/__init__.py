"""What the definitions ask of those values, each condition checked by name."""
