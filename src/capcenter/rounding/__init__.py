"""Roundings of the relaxation, each with its proved factor.

Private: the supported names are those that `capcenter` exports.
"""
