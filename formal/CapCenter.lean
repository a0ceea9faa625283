import CapCenter.Thm.Guarantees
