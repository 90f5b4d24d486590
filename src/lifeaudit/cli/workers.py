"""Sharing independent fits among the processor's cores."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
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
        yield pool.map if pool else map
    except KeyboardInterrupt:
        for worker in active_children():  # or the pool would wait for their tasks to end
            worker.terminate()
        raise
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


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
