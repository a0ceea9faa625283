"""The three operations that move opening and clients: shift, group shift and chain shift."""
