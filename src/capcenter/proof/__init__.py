"""The checker of results and certificates.

Private: the supported names are those that `capcenter` exports.
"""
