"""Readers and writers.

Private: the supported names are those that `capcenter` exports.
"""
