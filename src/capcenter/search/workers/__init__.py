"""Running a search in another process, repeatably, and surviving its failure."""
