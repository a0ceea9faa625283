"""The exact optimum from the textbook integer program, on python-mip and CBC."""

from capcenter.testing._oracle.textbook import optimum

__all__ = ["optimum"]
