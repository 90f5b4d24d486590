"""The fits that a study's exhibits ask for. This is slow, and its result is stored as JSON.

A request is plain data, with all that its fits depend on. This module imports no kind of exhibit,
so that changing a caption, a style or the code of a figure refits nothing.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict
from functools import cache
from typing import Any

from lifeaudit.audit.fits.refit import Map, refit
from lifeaudit.audit.fits.rows import PrintedFits
from lifeaudit.audit.model_tests.fitting import fit_pairs
from lifeaudit.audit.model_tests.pairs import Pair
from lifeaudit.audit.record import Record, stored
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError, NegativeDataError
from lifeaudit.estimation.edge_errors import errors_at_edge
from lifeaudit.estimation.notes import NOT_FITTED
from lifeaudit.exhibits.profiling import profiles_of
from lifeaudit.fitting import fit
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.transcript import Number, Transcript

Request = dict[str, Any]
# What a refit may depend on. Where a number stands on the page is left out.
_FACTS = ("printed", "quantity", "parameter", "model", "formula", "data", "method", "at")


def request_fits(dataset: str, fittings: Mapping[str, tuple[str, str]]) -> Request:
    """Ask for fits to one data set. `fittings` has a model and a method under each label."""
    return {"data": dataset, "fittings": list(fittings.items())}


def request_refits(
    datasets: Iterable[str], transcript: Transcript, models: Mapping[str, str]
) -> Request:
    """Ask for a fit of each row of a printed table. `models` has the model of each label."""
    numbers = [{fact: getattr(number, fact) for fact in _FACTS} for number in transcript.understood]
    return {"data": list(datasets), "models": dict(models), "numbers": numbers}


def request_pairs(cases: Iterable[tuple[str, Pair]]) -> Request:
    """Ask for the fits of some pairs of models, each to the data set that is named with it."""
    return {"pairs": [[dataset, list(pair)] for dataset, pair in cases]}


def request_profiles(dataset: str, model: str, level: float) -> Request:
    """Ask for the profile likelihoods of one fit, with their intervals at this level."""
    return {"data": dataset, "profiled": model, "level": level}


def _profiled(request: Request, sample: Sample) -> dict[str, Any]:
    result = fit(sample, request["profiled"])
    profiles = profiles_of(result, request["level"])
    about = {name: getattr(result, name) for name in ("status", "loglik", "unidentified")}
    return about | {"profiles": profiles}


def _printed_fits(request: Request) -> PrintedFits:
    transcript = Transcript([Number(**facts) for facts in request["numbers"]])
    return PrintedFits.of(transcript, request["models"])


def rows_to_refit(request: Request) -> int:
    """Count the rows of a printed table that a request has refitted."""
    if "pairs" in request:
        return len(request["pairs"])
    return len(_printed_fits(request).rows) if "numbers" in request and request["data"] else 0


def _not_fitted(model: str, sample: Sample, reason: str) -> Record:
    """Make the record of a model that keeps its row in a comparison, but has no numbers."""
    unknown = dict.fromkeys(find_family(model).names, math.nan)
    return Record(
        model=model,
        status=NOT_FITTED,
        parameters=unknown,
        standard_errors=unknown,
        limits={},
        unidentified=(),
        loglik=math.nan,
        n=sample.n,
        events=sample.events,
        n_parameters=len(unknown),
        notes=[reason],
        ks=math.nan,
        one_sided_ks=[],
    )


def fit_all(
    wanted: Mapping[str, Request],
    sample_of: Callable[[str], Sample],
    progress: Callable[[int], None] = lambda _: None,
    mapper: Map = map,
) -> dict[str, Any]:
    """Meet each request, and give its result under the same name.

    The rows of a printed table are fitted through `mapper`, and `progress` is told of each.
    """

    @cache  # a table and a figure often want the same fit
    def fitted(dataset: str, model: str, method: str) -> dict[str, Any]:
        sample = sample_of(dataset)
        try:
            result = fit(sample, model, method=method)
            return stored(result) | {"edge_errors": errors_at_edge(result)}
        except NegativeDataError as error:
            return asdict(_not_fitted(model, sample, str(error)))

    results: dict[str, Any] = {}
    for group, request in wanted.items():
        if "pairs" in request:
            cases = [(dataset, Pair(*pair)) for dataset, pair in request["pairs"]]
            samples = {name: sample_of(name) for name in dict(cases)}
            results[group] = list(map(asdict, fit_pairs(cases, samples, progress, mapper)))
            continue
        if "numbers" in request:
            samples = {name: sample_of(name) for name in request["data"]}
            results[group] = refit(_printed_fits(request), samples, progress, mapper).to_dict()
            continue
        if "profiled" in request:
            try:
                results[group] = _profiled(request, sample_of(request["data"]))
            except InputError as error:
                raise InputError(f"{group}: the model cannot be fitted: {error}") from None
            continue
        results[group] = {}
        for label, (model, method) in request["fittings"]:
            try:
                results[group][label] = fitted(request["data"], model, method)
            except InputError as error:
                problem = f"{group}: {label} cannot be fitted to {request['data']}: {error}"
                raise InputError(problem) from None
    return results
