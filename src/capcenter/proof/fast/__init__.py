"""What `rules` defines, computed on arrays. Tests hold each function equal to its plain rule.

Arrays hold 64-bit integers, so each function first bounds its sums. Past that, the plain rule runs.
"""

WORD = 2**63
