import CapCenter.Thm.Monarchs.Theorem32
import CapCenter.Thm.Theorem5
import CapCenter.Thm.TreeRounding
