"""Running designs a stage at a time, so that the easy ones can stop early.

A stage's replications are the first ones of the full run, and so depend on the seed alone. So
does the point at which a budget of work is spent.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.registry import find_family
from lifeaudit.simulation.design import RESERVE, STATUS, WORK, Design, trial_of
from lifeaudit.simulation.experiment import BLOCK, by_cell, stream
from lifeaudit.simulation.work import dearness

SEED = 1  # the config's own, so that `check` and `replicate` draw the same samples
GLANCE = 60  # replications, which are enough to see that a spread is many times too small
STAGES = (250, 1000, 2000, 4000, 7000)
# Observations in one task, or fewer if they are dear. Progress is then steady, and little is lost
# on Ctrl-C or beyond the budget.
PIECE = 250_000
SMALLEST_PIECE = 20  # replications
BUDGET = 30.0  # of work on one table, which is about so many seconds of one core
QUICKEST_N = (
    500  # smaller samples have flat likelihoods and long searches, and larger ones are long
)


class Wanted(NamedTuple):
    """A design, and the number of replications to which it is to be brought."""

    design: Design
    replications: int


class Piece(NamedTuple):
    """Some replications, within one block, of designs that share their samples."""

    designs: list[Design]
    seed: int
    first: int
    last: int
    suffix: str = ""  # RESERVE, if they are of the designs' reserve


def next_stage(design: Design, done: int) -> Wanted:
    """Ask for the stage of a design that follows `done` replications."""
    return Wanted(design, min(count for count in (*STAGES, design.replications) if count > done))


def run_piece(piece: Piece) -> dict[str, dict[str, Array]]:
    """Draw and fit a piece's samples, and give the outcomes by the name of each design."""
    design = piece.designs[0]
    block, skipped = divmod(piece.first, BLOCK)
    rng = stream(piece.seed, design.stream + piece.suffix, block)
    outcomes = by_cell(
        trial_of(piece.designs, rng, piece.last - piece.first, skipped, with_work=True)
    )
    return {name + piece.suffix: outcome for name, outcome in outcomes.items()}


class Gathered:
    """The replications that have been run so far, by the name of each design."""

    def __init__(self, seed: int, budget: float = np.inf) -> None:
        self._seed, self.budget, self.work = seed, budget, 0.0
        self.ran_out = False  # whether something was left undone for want of budget
        self._outcomes: dict[str, dict[str, Array]] = {}

    def __getitem__(self, name: str) -> dict[str, Array]:
        return self._outcomes[name]

    def count(self, design: Design, suffix: str = "") -> int:
        """Count a design's replications, or with the suffix RESERVE those of its reserve."""
        return len(self._outcomes.get(design.name + suffix, {}).get(STATUS, ()))

    def add(self, results: dict[str, dict[str, Array]]) -> None:
        """Append what `run_piece` gave. Pieces must come in the order in which they were made."""
        for name, new in results.items():
            self.work += float(new[WORK].sum())
            old = self._outcomes.get(name)
            joined = {key: np.r_[old[key], new[key]] for key in new} if old else new
            self._outcomes[name] = joined  # in one step, as Ctrl-C may come at any moment

    def run(
        self, wanted: Iterable[Wanted], mapper: Callable[..., Iterator[Any]] = map
    ) -> Iterator[Piece]:
        """Run and add what is wanted until the budget is spent, and yield each piece that is done.

        Pieces count in their order, however many of them `mapper` has under way.
        """
        pieces = self.pieces(wanted)
        results = mapper(run_piece, pieces)
        for piece in pieces:
            if self.work > self.budget:
                self.ran_out = True
                return
            self.add(next(results))
            yield piece

    def pieces(self, wanted: Iterable[Wanted]) -> list[Piece]:
        """Cut what is still to be run into tasks, the likely quickest rows first.

        A reserve goes before its design, and is run whole.
        """
        sharing: dict[tuple[str, int, int], list[Design]] = defaultdict(list)
        by_size = sorted(wanted, key=lambda each: abs(np.log(each.design.n / QUICKEST_N)))
        for design, count in by_size:
            sharing[design.samples_name, self.count(design), count].append(design)
        pieces: list[Piece] = []
        for (_, first, last), designs in sharing.items():
            reserve = designs[0].reserve
            pieces += self._cut(designs, self.count(designs[0], RESERVE), reserve, RESERVE)
            pieces += self._cut(designs, first, last, "")
        return pieces

    def _cut(self, designs: list[Design], first: int, last: int, suffix: str) -> Iterator[Piece]:
        family, is_censored = find_family(designs[0].model), bool(designs[0].censoring)
        weight = sum(dearness(family, design.method, is_censored) for design in designs)
        size = max(int(PIECE / (designs[0].n * weight)), SMALLEST_PIECE)
        while first < last:
            end = min(first + size, last, (first // BLOCK + 1) * BLOCK)
            yield Piece(designs, self._seed, first, end, suffix)
            first = end
