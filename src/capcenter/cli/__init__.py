"""The command line.

Private: the supported names are those that `capcenter` exports.
"""
