"""Workers whose reports are taken in the order of their effort, so that runs are repeatable."""

import threading
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from capcenter.model.deadline import checkpoint
from capcenter.model.instance import Instance
from capcenter.search.solution import Solution
from capcenter.search.standing import Standing

if TYPE_CHECKING:
    from capcenter.search.large.worker import Worker

_START_UP = 1.0


class Crew:
    """`clock` is the effort of the whole search so far. No report counts before its time."""

    def __init__(
        self, standing: Standing, while_waiting: Callable[[Solution | None], None], lag: float = 1
    ) -> None:
        """A worker's effort counts `lag` times. A high one spares this process from waiting."""
        self.standing, self.clock, self._lag = standing, 0.0, lag
        self._while_waiting = while_waiting
        self._workers: dict[Worker, tuple[str, float]] = {}
        self._news = threading.Event()

    @cached_property
    def _instance(self) -> Instance:
        from capcenter.search.large.job import by_position

        return by_position(self.standing.instance)

    def hire(self, module: str, start: Solution, seed: int) -> None:
        from capcenter.search.large.job import Job
        from capcenter.search.large.worker import Worker

        job = Job(module, self._instance, self.standing.k, start, self.standing.bound.value, seed)
        self._workers[Worker(job, self._news)] = module, self.clock + self._lag * _START_UP

    def busy(self, module: str) -> bool:
        return any(name == module for name, _ in self._workers.values())

    def advance(self, effort: float) -> None:
        """Move the clock on, and take every report up to it, waiting for slow workers."""
        self.clock += effort
        while not self.standing.closed:
            due = {
                w: self._next_time(w)
                for w, (_, start) in self._workers.items()
                if start <= self.clock
            }
            worker = min(due, key=due.__getitem__, default=None)
            if worker is None or due[worker] > self.clock:
                return
            report = worker.reports.popleft()
            self.standing.offer(report.found)
            if report.last:
                worker.stop()
                del self._workers[worker]

    def dismiss(self, *, keep_finds: bool) -> None:
        """Stop all workers. At the time limit, even the finds that lie ahead of the clock count."""
        workers, self._workers = self._workers, {}
        for worker in workers:
            worker.stop()
        for worker in workers if keep_finds else ():
            self.standing.offer(worker.latest)

    def _next_time(self, worker: "Worker") -> float:
        while not worker.reports:
            if worker.failure is not None and not worker.reports:
                raise RuntimeError(f"a worker process failed: {worker.failure}")
            checkpoint()
            found = [w.latest for w in self._workers if isinstance(w.latest, Solution)]
            self._while_waiting(min(found, key=lambda solution: solution.radius, default=None))
            self._news.wait(0.05)
            self._news.clear()
        return self._workers[worker][1] + self._lag * worker.reports[0].effort
