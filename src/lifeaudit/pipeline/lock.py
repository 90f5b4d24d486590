"""One run at a time in a folder. Snakemake's own lock outlives a killed run; this one does not."""

import warnings
from pathlib import Path

from filelock import BaseFileLock, FileLock, SoftFileLock, Timeout


def try_lock(folder: Path, name: str) -> BaseFileLock | None:
    """Lock a folder until the lock is released or dropped; give None if another process has it.

    Where the file system has no locks, as some on a network, the run goes ahead without one.
    filelock falls back to a marker file there, which would outlive a killed run.
    """
    lock = FileLock(folder.absolute() / ".snakemake" / f"{name}.lock")
    try:
        with warnings.catch_warnings(action="ignore"):  # of that fallback
            lock.acquire(blocking=False)
    except Timeout:
        return lock if isinstance(lock, SoftFileLock) else None
    except (NotImplementedError, OSError):
        return lock
    if isinstance(lock, SoftFileLock):
        lock.release()
    return lock


def busy(folder: Path) -> str:
    return f"another run is at work in {folder.absolute()}"
