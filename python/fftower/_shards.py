"""Running a search or a simulation, here or on an executor.

The work is cut into parts. A part gives the same shard wherever it runs, and however often. So one
that is lost is simply run again, and the merged shards are the result of a single run.
"""

import pickle
import uuid
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from functools import lru_cache
from typing import NamedTuple, Protocol

from . import _native, _progress
from ._checks import natural
from ._limits import lent_limits, limits
from .errors import ArgumentError, Error, TowerWarning, warn

# Enough that unequal parts even out on a few dozen workers, and few enough to cost nothing.
_DEFAULT_PARTS = 64
# After so many tries on the executor, a part is run here.
_MOST_ATTEMPTS = 3
_TICK_IN_SECONDS = 0.1


class Plan(Protocol):
    """What to run. It is pickled for the workers."""

    def prepare(self) -> _native.Job: ...


class _Shard(NamedTuple):
    text: str
    warnings: list[TowerWarning]


def run(plan: Plan, executor: Executor | None, shards: int | None) -> _native.Outcome:
    """The outcome of a whole run."""
    if executor is not None and not hasattr(executor, "submit"):
        raise ArgumentError("`executor` must be an executor of concurrent.futures")
    # Dask's client has `submit` too, but its futures are of another kind.
    executor = getattr(executor, "get_executor", lambda: executor)()
    parts = _DEFAULT_PARTS if shards is None else natural("shards", shards)
    if parts == 0:
        raise ArgumentError("`shards` must be at least 1")

    # This refuses a wrong plan before any worker sees it.
    job = plan.prepare()
    warnings: list[TowerWarning] = []
    try:
        if executor is None or job.units() == 0:
            return _native.merge([job.run(1, 1)])

        done = _Sharing(plan, job, executor, min(parts, job.units())).run()
        warnings += [warning for shard in done for warning in shard.warnings]
        return _native.merge([shard.text for shard in done])
    finally:
        _warn_once_at_each_place(job.take_warnings() + warnings)


class _Sharing:
    """The parts of one run on an executor."""

    def __init__(self, plan: Plan, job: _native.Job, executor: Executor, count: int) -> None:
        self._job = job
        self._executor = executor
        self._count = count
        # The random name keeps a worker, or Dask, from taking this run for an earlier one.
        self._parcel = pickle.dumps((plan, uuid.uuid4()))
        self._limits = dict(limits())

        self._attempts = dict.fromkeys(range(1, count + 1), 0)
        self._pending: dict[Future[_Shard], int] = {}
        self._done: dict[int, _Shard] = {}
        self._abandoned: dict[int, BaseException] = {}

    def run(self) -> list[_Shard]:
        """The shards in their order."""
        display = _progress.Display()
        try:
            for index in self._attempts:
                self._submit(index)
            while self._pending:
                self._collect()
                display.show("sharing out", len(self._done), self._count)
        finally:
            display.close()
            for future in self._pending:
                future.cancel()

        self._run_abandoned_parts()
        return [self._done[index] for index in sorted(self._done)]

    def _submit(self, index: int) -> None:
        self._attempts[index] += 1
        arguments = (self._parcel, index, self._count, self._limits, self._attempts[index])
        try:
            self._pending[self._executor.submit(_run_part, *arguments)] = index
        except (RuntimeError, OSError) as error:
            # A pool of processes takes no more work once one of them has died.
            self._abandoned[index] = error

    def _collect(self) -> None:
        wait(self._pending, _TICK_IN_SECONDS, FIRST_COMPLETED)

        for future in [future for future in self._pending if future.done()]:
            index = self._pending.pop(future)
            error = RuntimeError("cancelled") if future.cancelled() else future.exception()
            if error is None:
                self._done[index] = future.result()
            elif isinstance(error, Error):
                # A refusal of fftower's own would be the same at every attempt.
                raise error
            elif self._attempts[index] < _MOST_ATTEMPTS:
                self._submit(index)
            else:
                self._abandoned[index] = error

    def _run_abandoned_parts(self) -> None:
        if not self._abandoned:
            return

        cause = self._abandoned[min(self._abandoned)]
        lost = f"{len(self._abandoned)} of {self._count} shards"
        warn(TowerWarning(f"the executor has lost {lost}, so they are run here: {cause!r}"))
        for index in sorted(self._abandoned):
            self._done[index] = _Shard(self._job.run(index, self._count), [])


def _run_part(
    parcel: bytes, index: int, count: int, allowed: dict[str, int], attempt: int
) -> _Shard:
    """What a worker does. The attempt only tells this call from one that has failed."""
    with _progress.hidden(), lent_limits(allowed):
        job = _prepare(parcel)
        return _Shard(job.run(index, count), job.take_warnings())


@lru_cache(maxsize=1)
def _prepare(parcel: bytes) -> _native.Job:
    """A worker gets many parts of one run, and builds its decoder only once."""
    plan, _ = pickle.loads(parcel)
    return plan.prepare()


def _warn_once_at_each_place(warnings: list[TowerWarning]) -> None:
    first_at: dict[str, TowerWarning] = {}
    for warning in warnings:
        first_at.setdefault(str(warning).removeprefix(warning.message), warning)
    for warning in first_at.values():
        warn(warning)
