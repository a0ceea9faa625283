"""Better solutions, and refutations.

Private: the supported names are those that `capcenter` exports.
"""
