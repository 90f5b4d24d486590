"""Running a simulation in blocks, each with a random stream of its own."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from pathlib import Path

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.estimation.batch import Fits
from lifeaudit.optimize.diagnosis import BOUNDARY, FAILED, NOT_IDENTIFIED, OK, UNBOUNDED

BLOCK = 1000
CELLS_AT_HAND = 4  # a row of a table draws on two designs at most, each with its reserve
SMALL_RESULTS = 50_000_000  # bytes, up to which every cell is kept once it has been read
STATUSES = (OK, BOUNDARY, NOT_IDENTIFIED, UNBOUNDED, FAILED)

# One cell of a simulation: (generator, replications) -> an entry per replication for each quantity
Trial = Callable[[np.random.Generator, int], dict[str, Array]]


def stream(seed: int, name: str, block: int = 0) -> np.random.Generator:
    """It depends on the name and the block, never on which job runs them or when."""
    digest = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])
    return np.random.default_rng([seed, digest, block])


def run(trials: Mapping[str, Trial], seed: int, first: int, last: int) -> dict[str, Array]:
    """Replications `first` (a multiple of BLOCK) up to `last` of each cell, as "cell|quantity"."""
    results = {}
    for name, trial in trials.items():
        starts = range(first, last, BLOCK)
        blocks = [trial(stream(seed, name, x // BLOCK), min(BLOCK, last - x)) for x in starts]
        for quantity in blocks[0]:
            results[f"{name}|{quantity}"] = np.concatenate([block[quantity] for block in blocks])
    return results


def outcomes(fits: Fits, names: Mapping[str, str], prefix: str = "") -> dict[str, Array]:
    """Estimates under the given names, at their limit where they run off; and each status."""
    found = {}
    for ours, theirs in names.items():
        runs_off = ~np.isnan(fits.limits[ours]) & np.isfinite(fits.loglik)
        found[prefix + theirs] = np.where(runs_off, fits.limits[ours], fits.parameters[ours])
    codes = np.argmax(fits.status[:, None] == np.array(STATUSES), axis=1)
    return found | {prefix + "status": codes.astype(np.int8)}


def by_cell(results: Mapping[str, Array]) -> dict[str, dict[str, Array]]:
    """What `run` gave, as `Replications` gives it once it is stored."""
    cells: dict[str, dict[str, Array]] = {}
    for key, values in results.items():
        cell, _, quantity = key.rpartition("|")
        cells.setdefault(cell, {})[quantity] = values
    return cells


class Replications:
    """Stored results, read one cell at a time so that memory stays bounded."""

    def __init__(self, paths: Iterable[str | Path]) -> None:
        self._paths = list(paths)
        is_small = sum(Path(path).stat().st_size for path in self._paths) <= SMALL_RESULTS
        self._recent = lru_cache(None if is_small else CELLS_AT_HAND)(self._read)

    def __getitem__(self, cell: str) -> dict[str, Array]:
        return self._recent(cell)

    def _read(self, cell: str) -> dict[str, Array]:
        parts: dict[str, list[Array]] = {}
        for path in self._paths:
            with np.load(path) as stored:
                for key in stored.files:
                    if key.startswith(f"{cell}|"):
                        parts.setdefault(key.rpartition("|")[2], []).append(stored[key])
        return {quantity: np.concatenate(arrays) for quantity, arrays in parts.items()}
