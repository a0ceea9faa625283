"""The relaxations of one reach, in floating point, and the rounding of their prices."""
