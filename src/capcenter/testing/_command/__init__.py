"""Fuzz a solver in any language, as a program that reads an instance and prints an answer."""

from capcenter.testing._command.checking import CommandFailure, check_command

__all__ = ["CommandFailure", "check_command"]
