"""Coarse models of a large instance: cells of clients, samples of sites, and who is near whom."""
