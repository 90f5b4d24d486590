import gc
import os
import pickle
import socket
import sys
from contextlib import suppress

# The process of lifeaudit.pipeline.standby runs the step if it can, as it has the libraries loaded.
if address := os.environ.get("LIFEAUDIT_STANDBY"):
    with suppress(OSError, EOFError), socket.socket(socket.AF_UNIX) as standby:
        standby.connect(address)
        standby.sendall(pickle.dumps(snakemake.params.step))
        sys.exit(pickle.load(standby.makefile("rb")))

# A short step would spend a third of its time looking for cycles among the libraries' objects,
# while it imports them and again as it exits.
gc.set_threshold(100_000)

from lifeaudit.pipeline.running import run  # noqa: E402
from lifeaudit.pipeline.step import Step  # noqa: E402

run(Step(**snakemake.params.step))
gc.freeze()
