"""Instances, results, threshold graphs and errors.

Private: the supported names are those that `capcenter` exports.
"""
