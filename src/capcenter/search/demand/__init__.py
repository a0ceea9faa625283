"""The search under the planner's conditions: demand, existing centers and outliers.

`schedule` shows what runs when. `plans/` finds solutions and `proofs/` refutes radii.
"""
