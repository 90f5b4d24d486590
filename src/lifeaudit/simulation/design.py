"""The usual simulation: samples from a model, each fitted by one method."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np

from lifeaudit.arrays import Array, slices
from lifeaudit.distributions.accuracy import watched_accuracy
from lifeaudit.distributions.law import distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.batch import fit_many
from lifeaudit.estimation.evaluations import counted_evaluations
from lifeaudit.simulation.censoring import Censoring, Complete, Streams
from lifeaudit.simulation.experiment import BLOCK, by_cell, outcomes, run, stream
from lifeaudit.simulation.work import work_of

MOST_AT_ONCE = 4_000_000  # observations
RESERVE_AT_ONCE = 10 * BLOCK  # samples; a batch's few slow fits cost as much for one block
STATUS, ERROR, RESERVE = "fit status", "error of ", " reserve"
INACCURATE = "missed accuracy"  # in drawing or fitting the samples of a block
WORK = "work done"


class Design(NamedTuple):
    """Designs with one `stream` and n get the same samples, so methods meet on equal terms."""

    stream: str
    model: str
    truth: dict[str, float]
    n: int
    method: str
    known: list[str]
    replications: int
    reserve: int = 0  # further replications, drawn only to measure a heavy-tailed spread
    errors: bool = False  # whether the standard errors are stored
    censoring: Censoring | None = None

    @classmethod
    def from_stored(cls, fields: Sequence[Any]) -> Self:
        """Rebuild a design from the list of its fields, in which JSON has made lists of tuples."""
        design = cls(*fields)
        if not design.censoring:
            return design
        kind, setting, law = design.censoring
        return design._replace(censoring=Censoring(kind, tuple(setting), law))

    @property
    def name(self) -> str:
        """The name under which its results are stored."""
        digest = hashlib.sha256(repr(tuple(self)).encode()).hexdigest()[:8]
        return f"{self.stream} {self.method} {digest}"

    @property
    def samples_name(self) -> str:
        """A name that all the designs have which fit the same samples."""
        return self._replace(method="", known=[], errors=False).name

    @property
    def whole_truth(self) -> dict[str, float]:
        """The true value of every parameter in the model's order, with those left at a default."""
        parameters = find_family(self.model).parameters
        defaults = {each.name: each.default for each in parameters if each.default is not None}
        values = defaults | self.truth
        return {each.name: values[each.name] for each in parameters}

    def trial(self, rng: np.random.Generator, size: int) -> dict[str, Array]:
        return by_cell(trial_of([self], rng, size))[self.name]

    def fitted(self, times: Array, event: Array | None = None) -> dict[str, Array]:
        fixed = {name: self.truth[name] for name in self.known}
        fits = fit_many(
            times, self.model, event=event, method=self.method, fixed=fixed, real_line=True
        )
        names = [name for name in fits.parameters if name not in fixed]
        found = outcomes(fits, {name: f"={name}" for name in names})  # one may be named status
        errors = {ERROR + name: fits.standard_errors[name] for name in names if self.errors}
        return {STATUS: found["status"], **{name: found[f"={name}"] for name in names}, **errors}


class Drawn(NamedTuple):
    """Some samples, one to a row."""

    times: Array
    event: Array | None
    missed_accuracy: bool

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Put the samples of several draws of one design into one table."""
        times = np.vstack([part.times for part in parts])
        missed_accuracy = any(part.missed_accuracy for part in parts)
        events = [  # a scheme may give one row for all its samples
            np.broadcast_to(part.event, part.times.shape)
            for part in parts
            if part.event is not None
        ]
        return cls(times, np.vstack(events) if events else None, missed_accuracy)


def trial_of(
    designs: Sequence[Design],
    rng: np.random.Generator,
    size: int,
    skipped: int = 0,
    with_work: bool = False,
) -> dict[str, Array]:
    """Draw `size` samples once, and fit them as each of the designs that share them asks.

    They are those that follow the first `skipped` samples of the stream. `with_work` adds each
    replication's share of the work.
    """
    draws = _draws(designs[0], rng, size, skipped)
    return _in_turn([_fitted(designs, drawn, with_work) for drawn in draws])


def _draws(
    design: Design, rng: np.random.Generator, size: int, skipped: int = 0
) -> Iterator[Drawn]:
    """Draw a design's samples, in as many parts as memory requires."""
    life, n = distribution(design.model, **design.truth), design.n
    scheme = design.censoring.scheme(life, n) if design.censoring else Complete(life, n)
    streams = Streams(rng, *rng.spawn(1))
    for _ in range(skipped):
        scheme.variates(streams, 1)
    for part in slices(size, MOST_AT_ONCE // n):
        with watched_accuracy() as drawing:
            times, event = scheme.observed(*scheme.variates(streams, part.stop - part.start))
        yield Drawn(times, event, drawing.missed)


def _fitted(designs: Sequence[Design], drawn: Drawn, with_work: bool = False) -> dict[str, Array]:
    """Fit the samples as each design asks, and give the outcomes as "design|quantity"."""
    times, event = drawn.times, drawn.event
    by_name: dict[str, Array] = {}
    for design in designs:
        with watched_accuracy() as fitting, counted_evaluations() as counted:
            results = design.fitted(times, event)
        results[INACCURATE] = np.full(len(times), drawn.missed_accuracy or fitting.missed)
        if with_work:
            family = find_family(design.model)
            work = work_of(family, design.method, times.shape, event is not None, counted)
            results[WORK] = np.full(len(times), work / len(times))
        by_name |= {f"{design.name}|{name}": values for name, values in results.items()}
    return by_name


def _in_turn(parts: Sequence[dict[str, Array]]) -> dict[str, Array]:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _reserve_of(designs: Sequence[Design], seed: int) -> dict[str, Array]:
    """Run the reserve of designs that share their samples. One job has it all, so blocks join."""
    design, parts = designs[0], []
    for batch in slices(design.reserve, RESERVE_AT_ONCE):
        draws: list[Drawn] = []
        for first in range(batch.start, batch.stop, BLOCK):
            rng = stream(seed, design.stream + RESERVE, first // BLOCK)
            draws += _draws(design, rng, min(BLOCK, batch.stop - first))
        parts.append(_fitted(designs, Drawn.joined(draws)))
    return _in_turn(parts)


def run_designs(designs: Iterable[Design], seed: int, first: int, last: int) -> dict[str, Array]:
    """Those of the replications from `first` up to `last` that each design has."""
    groups: dict[str, list[Design]] = {}
    for design in designs:
        groups.setdefault(design.samples_name, []).append(design)
    results: dict[str, Array] = {}
    for group in groups.values():
        design = group[0]
        if first < (end := min(last, design.replications)):
            own = run({design.stream: partial(trial_of, group)}, seed, first, end)
            results |= {key.removeprefix(f"{design.stream}|"): own[key] for key in own}
        if first == 0 and design.reserve:
            for key, values in _reserve_of(group, seed).items():
                name, _, quantity = key.rpartition("|")
                results[f"{name}{RESERVE}|{quantity}"] = values
    return results
