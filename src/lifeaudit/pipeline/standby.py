"""A process that imports the libraries once, and forks a copy of itself for each local job.

Importing would otherwise take a fifth of a run. workflow/scripts/step.py sends its step here,
and gets back the step's exit status. If it gets none, it runs the step itself.
"""

import atexit
import gc
import os
import pickle
import select
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from importlib import import_module
from multiprocessing import get_context

from lifeaudit.pipeline.files import PACKAGE
from lifeaudit.pipeline.running import run
from lifeaudit.pipeline.step import Step

ADDRESS = "LIFEAUDIT_STANDBY"  # the environment variable by which the jobs find the socket
# A step loads these by name. They import the rest, but for what is seldom needed.
_ENTRY_POINTS = ("pipeline/steps/", "exhibits/kinds/", "studies/")
# Snakemake gives a job one thread. More would change the last digits of a sum.
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "GOTO", "OPENBLAS", "MKL")}


def start_standby() -> None:
    """Start the process for the jobs that this one will launch. It ends when this one does."""
    if sys.platform != "linux":  # only Linux forks safely
        return
    with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        folder = tempfile.TemporaryDirectory(prefix="lifeaudit-")  # which others cannot open
        atexit.register(folder.cleanup)
        listener.bind(os.path.join(folder.name, "socket"))
        listener.listen()
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno()), str(time.time())],
            pass_fds=[listener.fileno()],
            stdin=subprocess.PIPE,
            env=os.environ | _ONE_THREAD,
        )
        atexit.register(process.communicate)  # which closes its input, and waits for it
        os.environ[ADDRESS] = listener.getsockname()


def serve(listener: socket.socket, started: float) -> None:
    """Take steps from `listener` until the standard input is closed."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Snakemake reports an interruption
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        job = listener.accept()[0]
        # Whatever goes wrong here is met again, and reported, when the job runs its own step.
        with job, job.makefile("rb") as request, suppress(Exception):
            step = Step(**pickle.load(request))
            # Its record would name the edited code, while this process may hold the old.
            if all((PACKAGE / name).stat().st_ctime < started for name in step.code):
                _import_for(step)
                get_context("fork").Process(target=_run_for, args=(job, step)).start()


def _import_for(step: Step) -> None:
    for name in step.code:
        if name.startswith(_ENTRY_POINTS) and name.endswith(".py"):
            module = name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            import_module(f"lifeaudit.{module}")
    gc.freeze()  # so that a copy's collections neither visit the libraries nor copy their pages


def _run_for(job: socket.socket, step: Step) -> None:
    """Run a job's step, and stop at once if the job is killed."""

    def watch() -> None:
        with suppress(OSError):
            job.recv(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    status: str | int | None = 0
    try:
        run(step)
    except SystemExit as failure:
        status = failure.code
    job.sendall(pickle.dumps(status))


if __name__ == "__main__":
    gc.set_threshold(100_000)  # as in a job
    serve(socket.socket(fileno=int(sys.argv[1])), float(sys.argv[2]))
