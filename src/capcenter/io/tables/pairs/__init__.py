"""Tables with a row for each pair: edge lists, and long tables of distances."""
