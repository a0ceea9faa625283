"""The steps of Section 2, as text or as a page."""
