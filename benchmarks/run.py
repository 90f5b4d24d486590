"""Print the tables of docs/speed.md. Run by `make bench`."""

import os

# One thread on both sides of every comparison; it must be set before NumPy is imported.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import against_peers
import check_speed
import missed_maxima
import published_formulas
import reading
import whole_runs

published_formulas.main()
print()
against_peers.main()
print()
missed_maxima.main()
print()
whole_runs.main()
print()
check_speed.main()
print()
reading.main()
