"""Section 2 of Cygan, Hajiaghayi and Khuller: rounding LP1 under hard capacities.

Start at `theorem_2`, which runs the `stages` in order. They are made of `moves`, which check the
`conditions` on the `values`.

Private: the supported names are those that `capcenter` and `capcenter.paper` export.
"""
