"""A task for a worker. It finds the best answer to `LINE`, and then fails as its aim says."""

import os
import signal
import time

import numpy as np

from capcenter import Instance, InvariantError
from capcenter.relaxation.bound import TRIVIAL
from capcenter.relaxation.problem import Problem
from capcenter.search.solution import Solution

LINE = Instance.from_points([(0, 0), (1, 0), (2, 0), (8, 0), (9, 0), (10, 0)], 3)


def work(job):
    problem, centers = Problem.of(job.instance, job.k), np.array([1, 4])
    print("talk that is no message", flush=True)
    os.write(1, b"nor is this")
    yield 0.0, Solution.of(problem, centers, centers.repeat(3))
    yield 1.0, TRIVIAL
    if job.task.aim == "a kill":
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    if job.task.aim == "an error":
        raise MemoryError
    if job.task.aim == "a bug":
        raise InvariantError("Lemma 0", "the impossible")
    while job.task.aim == "ever":
        time.sleep(1)
