"""The search that runs in the calling process and compiles nothing: swaps, LPs and branching."""
