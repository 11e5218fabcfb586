"""Running one task on many items: here, in local processes, or on any executor."""

import hashlib
import os
import pickle
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeAlias

from optsel.inputs.errors import Fault, InputError

Task: TypeAlias = Callable[[Iterable[Any]], Iterable[Any]]  # a result for each item; must pickle

TRIAL_S = 1.0  # spent in this process first, to learn what an item costs
WORTH_WORKERS_S = 6.0  # less work than this does not repay starting workers
CHUNK_S = 0.7
_MOST_AT_ONCE = 16  # items in the trial; a task may gain from getting several
_RESTARTS = 3
_ONE_AT_A_TIME = threading.Lock()
_IN_WORKER: dict[str, Task] = {}


def run(
    task: Task, items: Iterable[Any], count: int, workers: int | None, executor: Any
) -> Generator[Any, None, None]:
    """Yield the task's result for each of `count` items, in the order in which they finish."""
    if workers is not None and workers < 1:
        raise InputError(Fault("must be at least 1.", "workers", workers))
    waiting = iter(items)
    if executor is not None:
        yield from _Dispatch(task, waiting, count, _slots(executor)).on(_as_executor(executor))
        return
    if workers is None:
        count -= yield from _while_cheap(task, waiting, count)
        workers = _cores()
    if min(workers, count) <= 1:
        yield from task(waiting)
    else:
        yield from _on_local_pool(_Dispatch(task, waiting, count, min(workers, count)))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _while_cheap(task: Task, waiting: Iterator[Any], count: int) -> Generator[Any, None, int]:
    """Work here until the rest is worth workers; return how many items were done."""
    done = 0
    started = 0.0
    while some := list(islice(waiting, min(1 + done // 4, _MOST_AT_ONCE))):
        yield from task(some)
        done += len(some)
        if done == 1:  # the first item also pays for imports and the catalogue
            started = time.monotonic()
            continue
        spent_s = time.monotonic() - started
        if spent_s > TRIAL_S and spent_s / (done - 1) * (count - done) > WORTH_WORKERS_S:
            break
    return done


def _as_executor(executor: Any) -> Executor:
    found: Executor = (
        executor.get_executor(pure=False) if hasattr(executor, "get_executor") else executor
    )
    return found


def _slots(executor: Any) -> int:
    if hasattr(executor, "nthreads"):
        return max(len(executor.nthreads()), 2)
    return int(getattr(executor, "_max_workers", _cores()))


def _on_local_pool(dispatch: "_Dispatch") -> Iterator[Any]:
    """Loky starts clean processes, and does not run the caller's script again in them."""
    from loky import ProcessPoolExecutor

    quiet = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    for _ in range(1 + _RESTARTS):
        pool = ProcessPoolExecutor(
            dispatch.slots, initializer=_follow, initargs=(os.getpid(),), env=quiet
        )
        try:
            yield from dispatch.on(pool)
            return
        except BrokenExecutor:
            continue
        finally:
            pool.shutdown(kill_workers=True)
    raise InputError(
        "worker processes keep dying. Try fewer with --workers, in case memory is short."
    )


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end if the parent is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


def _run_chunk(key: str, packed_task: bytes, chunk: list[Any]) -> tuple[list[Any], float]:
    """Run in a worker. The task is kept between chunks, and with it whatever it has learnt."""
    with _ONE_AT_A_TIME:
        if key not in _IN_WORKER:
            _IN_WORKER.clear()
            _IN_WORKER[key] = pickle.loads(packed_task)
        started = time.monotonic()
        return list(_IN_WORKER[key](chunk)), time.monotonic() - started


class _Dispatch:
    """Keeps a few chunks in flight, each of about `CHUNK_S`, so that memory stays flat."""

    def __init__(self, task: Task, waiting: Iterator[Any], count: int, slots: int) -> None:
        self.packed_task = pickle.dumps(task)
        self.key = hashlib.sha256(self.packed_task).hexdigest()
        self.waiting = waiting
        self.left = count
        self.slots = slots
        self.again: deque[list[Any]] = deque()
        self.size = 1

    def next_chunk(self) -> list[Any]:
        if self.again:
            return self.again.popleft()
        chunk = list(islice(self.waiting, max(min(self.size, self.left // (2 * self.slots)), 1)))
        self.left -= len(chunk)
        return chunk

    def on(self, executor: Executor) -> Iterator[Any]:
        flying: dict[Future[Any], list[Any]] = {}
        try:
            while True:
                while len(flying) < 2 * self.slots and (chunk := self.next_chunk()):
                    self.again.appendleft(chunk)  # until it is safely submitted
                    flying[executor.submit(_run_chunk, self.key, self.packed_task, chunk)] = chunk
                    self.again.popleft()
                if not flying:
                    return
                for future in wait(flying, return_when=FIRST_COMPLETED).done:
                    results, spent_s = future.result()
                    del flying[future]
                    self.size = min(
                        int(CHUNK_S * len(results) / max(spent_s, 1e-3)) + 1, 4 * len(results) + 4
                    )
                    yield from results
        finally:
            self.again.extend(flying.values())
            if hasattr(executor, "_client"):  # a cluster outlives us, and would go on working
                for future in flying:
                    future.cancel()


@contextmanager
def connected(scheduler: str | None) -> Iterator[Any]:
    """Yield a Dask client for an address, or None for no address."""
    if scheduler is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Install the extra: pip install ".[cluster]".'
        ) from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(Fault(f"cannot be reached ({error}).", "scheduler", scheduler)) from None
    with client:
        yield client
