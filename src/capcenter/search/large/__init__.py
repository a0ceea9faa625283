"""Searches for large instances. They are compiled, and run in worker processes. Private."""

__all__: list[str] = []
