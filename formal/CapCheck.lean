import CapCheck.Examples
import CapCheck.Sound
import CapCheck.Verdict
