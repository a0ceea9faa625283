"""Workers whose reports are taken in the order of their effort, so that runs are repeatable."""

import threading
from collections.abc import Callable
from functools import cached_property
from types import TracebackType
from typing import TYPE_CHECKING, Self

from capcenter.model.deadline import OutOfTime, checkpoint
from capcenter.model.errors import InvariantError
from capcenter.model.instance import Instance
from capcenter.model.notices import notify
from capcenter.model.record import record
from capcenter.relaxation import effort
from capcenter.search.incumbent import Incumbent
from capcenter.search.solution import Solution
from capcenter.search.workers.job import Job, Task, by_position

if TYPE_CHECKING:
    from capcenter.search.workers.process import Worker

_LOOK_EVERY = 0.05  # seconds between two looks at the deadline


@record()
class _Shift:
    task: Task
    start: float  # on the pool's clock


class WorkerPool:
    """`clock` is the effort of the whole search so far. No report counts before its time.

    A worker that fails is dropped with a notice. Leaving the `with` block stops all the others.
    """

    def __init__(
        self, incumbent: Incumbent, while_waiting: Callable[[Solution | None], None], lag: float = 1
    ) -> None:
        """A worker's effort counts `lag` times. A high one spares this process from waiting."""
        self.incumbent, self.clock, self._lag = incumbent, 0.0, lag
        self._while_waiting = while_waiting
        self._workers: dict[Worker, _Shift] = {}
        self._news = threading.Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        failures = {worker: worker.failure for worker in self._workers}
        for worker in self._workers:
            worker.stop()
        if kind is None or kind is OutOfTime:
            for worker, failure in failures.items():
                self._pass_on_notices(worker)
                if failure is not None:
                    self._drop(worker)
                # At the time limit, even the finds that lie ahead of the clock count.
                if kind is OutOfTime:
                    self.incumbent.offer(worker.latest)
                    self.incumbent.offer(worker.latest_bound)

    def start(self, task: Task, solution: Solution, seed: int) -> None:
        from capcenter.search.workers.process import Worker

        job = Job(
            task, self._instance, self.incumbent.k, solution, self.incumbent.bound.value, seed
        )
        try:
            worker = Worker(job, self._news)
        except OSError as error:
            _tell_of_failure(task, f"it could not be started: {error}")
        else:
            self._workers[worker] = _Shift(task, self.clock + self._lag * effort.STARTING_A_WORKER)

    def runs(self, task: Task) -> bool:
        return any(shift.task == task for shift in self._workers.values())

    def wait_for(self, task: Task) -> None:
        while not self.incumbent.closed and self.runs(task):
            self.advance(effort.STARTING_A_WORKER / 10)

    def advance(self, spent: float) -> None:
        """Move the clock on, and take every report up to it, waiting for slow workers."""
        self.clock += spent
        while not self.incumbent.closed:
            started = [w for w, shift in self._workers.items() if shift.start <= self.clock]
            due = {worker: self._next_time(worker) for worker in started if self._hear(worker)}
            worker = min(due, key=due.__getitem__, default=None)
            if worker is None or due[worker] > self.clock:
                return
            report = worker.reports.popleft()
            if report.last:
                worker.stop()
                del self._workers[worker]
            self.incumbent.offer(report.found)

    @cached_property
    def _instance(self) -> Instance:
        return by_position(self.incumbent.instance)

    def _next_time(self, worker: "Worker") -> float:
        return self._workers[worker].start + self._lag * worker.reports[0].effort

    def _hear(self, worker: "Worker") -> bool:
        """Wait until the worker has a report. False if it has failed instead."""
        while not worker.reports and worker.failure is None:
            checkpoint()
            found = [w.latest for w in self._workers if w.latest is not None]
            best = min(found, key=lambda solution: solution.radius, default=None)
            self._while_waiting(best or self.incumbent.solution)
            self._news.wait(_LOOK_EVERY)
            self._news.clear()
            self._pass_on_notices(worker)
        self._pass_on_notices(worker)
        if not worker.reports:
            self._drop(worker)
        return bool(worker.reports)

    def _pass_on_notices(self, worker: "Worker") -> None:
        while worker.notices:
            notify(worker.notices.popleft())

    def _drop(self, worker: "Worker") -> None:
        failure, shift = worker.failure, self._workers.pop(worker)
        worker.stop()
        if isinstance(failure, InvariantError):
            raise failure
        if failure is not None:
            _tell_of_failure(shift.task, failure.cause)


def _tell_of_failure(task: Task, cause: str) -> None:
    notify(
        f"a worker in the search for {task.aim} failed ({cause}); "
        "the answer is checked as always, but may be weaker"
    )
