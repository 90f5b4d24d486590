"""One run at a time in a folder. Snakemake's own lock outlives a killed run; this one does not."""

import os
import sys


def hold_lock() -> None:
    if sys.platform == "win32":
        return
    import fcntl

    os.makedirs(".snakemake", exist_ok=True)
    descriptor = os.open(".snakemake/lifeaudit.lock", os.O_CREAT | os.O_RDWR)  # open until exit
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit(f"lifeaudit: another run is at work in {os.getcwd()}")
    except OSError:  # some network file systems have no locks
        pass
