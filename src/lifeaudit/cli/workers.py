"""Sharing independent fits among the processor's cores."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from itertools import islice
from multiprocessing import active_children, get_context, parent_process
from typing import Any


@contextmanager
def parallel_map(tasks: int) -> Iterator[Callable[..., Iterator[Any]]]:
    """A `map` over forked processes, or the built-in one. Enter it before any thread is started.

    Only Linux forks safely, and a new interpreter would take as long to import as a fit takes.
    """
    workers = min(tasks, len(os.sched_getaffinity(0))) if sys.platform == "linux" else 1
    pool = _started(workers) if workers > 1 else None
    try:
        yield partial(_in_order, pool, workers) if pool else map
    except KeyboardInterrupt:
        for worker in active_children():  # or the pool would wait for their tasks to end
            worker.terminate()
        raise
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


def _in_order(
    pool: ProcessPoolExecutor, workers: int, function: Callable[..., Any], *columns: Iterable[Any]
) -> Iterator[Any]:
    """Map with one task under way for each worker, so that a caller who stops leaves few behind."""
    tasks, futures = zip(*columns, strict=True), deque[Future[Any]]()
    while True:
        running = [future for future in futures if not future.done()]
        started = [pool.submit(function, *task) for task in islice(tasks, workers - len(running))]
        futures.extend(started)
        if not futures:
            return
        if futures[0].done():
            yield futures.popleft().result()
        else:
            wait(running + started, return_when=FIRST_COMPLETED)


def _started(workers: int) -> ProcessPoolExecutor | None:
    try:
        pool = ProcessPoolExecutor(workers, get_context("fork"), _end_with_parent)
    except (OSError, NotImplementedError):  # some containers have no semaphores
        return None
    pool.submit(int).result()  # the first task makes it fork
    return pool


def _end_with_parent() -> None:
    """Leave Ctrl-C to the command, which ends its workers; and end also if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
