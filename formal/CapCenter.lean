import CapCenter.Thm.Lemma30
