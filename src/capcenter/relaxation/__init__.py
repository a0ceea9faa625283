"""LP1 and LP2: Hall rows, exact points and prices.

Private: the supported names are those that `capcenter` exports.
"""
