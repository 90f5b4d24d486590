"""The usual simulation: samples from a model, each fitted by one method."""

import hashlib
from collections.abc import Iterable, Sequence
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
from lifeaudit.simulation.experiment import by_cell, outcomes, run
from lifeaudit.simulation.work import work_of

MOST_AT_ONCE = 4_000_000  # observations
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
    first, parts = designs[0], []
    family, life = find_family(first.model), distribution(first.model, **first.truth)
    scheme = first.censoring.scheme(life, first.n) if first.censoring else Complete(life, first.n)
    streams = Streams(rng, *rng.spawn(1))
    for _ in range(skipped):
        scheme.variates(streams, 1)
    for block in slices(size, MOST_AT_ONCE // first.n):
        with watched_accuracy() as drawing:
            times, event = scheme.observed(*scheme.variates(streams, block.stop - block.start))
        part: dict[str, Array] = {}
        for design in designs:
            with watched_accuracy() as fitting, counted_evaluations() as counted:
                results = design.fitted(times, event)
            results[INACCURATE] = np.full(len(times), drawing.missed or fitting.missed)
            if with_work:
                work = work_of(family, design.method, times.shape, event is not None, counted)
                results[WORK] = np.full(len(times), work / len(times))
            part |= {f"{design.name}|{name}": values for name, values in results.items()}
        parts.append(part)
    return {name: np.concatenate([x[name] for x in parts]) for name in parts[0]}


def run_designs(designs: Iterable[Design], seed: int, first: int, last: int) -> dict[str, Array]:
    """Those of the replications from `first` up to `last` that each design has."""
    groups: dict[str, list[Design]] = {}
    for design in designs:
        groups.setdefault(design.samples_name, []).append(design)
    results = {}
    for group in groups.values():
        design = group[0]
        ranges = {"": (first, min(last, design.replications))}
        ranges[RESERVE] = (0, design.reserve if first == 0 else 0)
        for suffix, (start, end) in ranges.items():
            stream = design.stream + suffix
            found = run({stream: partial(trial_of, group)}, seed, start, end) if start < end else {}
            for key, values in found.items():
                name, _, quantity = key.removeprefix(f"{stream}|").rpartition("|")
                results[f"{name}{suffix}|{quantity}"] = values
    return results
