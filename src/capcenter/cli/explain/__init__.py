"""`capcenter explain`: the steps of Section 2, as text or as a page."""
