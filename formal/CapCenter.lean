/-! The capacitated k-center problem: its roundings, and their guarantees. -/
