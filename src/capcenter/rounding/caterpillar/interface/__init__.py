"""A run on the caller's own graph: the point that comes in, and the steps that go out."""
