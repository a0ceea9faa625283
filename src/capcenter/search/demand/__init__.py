"""The search under the planner's conditions: demand, existing centers and outliers.

`schedule` shows what runs when. `descent` and `plans/` find solutions. `proofs/` refutes radii, on
the relaxations of `programs/`.
"""
