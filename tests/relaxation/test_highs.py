"""Our use of HiGHS leaves the caller's own alone."""

import subprocess
import sys

# HiGHS's scheduler outlives a model, so this needs a fresh process.
PROGRAM = """
import capcenter, highspy
instance = capcenter.Instance.from_points([(x * x, x % 3) for x in range(20)], 5)
capcenter.solve(instance, 5, method="tree")
own = highspy.Highs()
own.setOptionValue("output_flag", False)
own.setOptionValue("threads", 3)
own.minimize(own.addVariable(lb=1, ub=3))
assert own.getModelStatus() == highspy.HighsModelStatus.kOptimal
capcenter.solve(instance, 5, method="tree")
"""


def test_the_callers_model_may_use_threads_after_a_solve():
    subprocess.run([sys.executable, "-c", PROGRAM], check=True)
