"""Equal capacities: factor 6 if hard and 5 if soft, without an LP.

From Khuller and Sussmann, *The Capacitated K-Center Problem* (2000).
"""
