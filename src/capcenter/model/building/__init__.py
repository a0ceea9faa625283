"""Checked copies of the arguments and frames that the constructors are given."""
