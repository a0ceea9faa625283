import CapCenter.Lib.Sum
