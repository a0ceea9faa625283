"""Hypothesis strategies for instances.

An instance is made from a list of places, and any list makes a valid one. So nothing is filtered,
and Hypothesis shrinks an instance by deleting places. Every drawn integer is below 100: Hypothesis
mixes larger constants from imported source files into its draws, which would spoil repeatability.
"""

from capcenter.testing._strategies.drawing import instances, problems, recipes
from capcenter.testing._strategies.kind import Kind, Options

__all__ = ["Kind", "Options", "instances", "problems", "recipes"]
