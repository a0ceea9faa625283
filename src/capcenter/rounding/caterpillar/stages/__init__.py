"""From a point of LP1 to rounding flows: Lemmas 15, 17, 25, 26 and 28."""
