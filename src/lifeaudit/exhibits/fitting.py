"""The fits that a study's exhibits ask for. This is slow, and its result is stored as JSON.

A request is plain data, with all that its fits depend on. This module imports no kind of exhibit,
so that changing a caption, a style or the code of a figure refits nothing.
"""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from lifeaudit.audit.fits.refit import refit
from lifeaudit.audit.fits.transcribed import read_printed_fits
from lifeaudit.audit.record import stored
from lifeaudit.errors import InputError
from lifeaudit.fitting import fit
from lifeaudit.reading.grid import Format
from lifeaudit.samples.sample import Sample

Request = dict[str, Any]


def request_fits(dataset: str, fittings: Mapping[str, tuple[str, str]]) -> Request:
    """Ask for fits to one data set. `fittings` has a model and a method under each label."""
    return {"data": dataset, "fittings": list(fittings.items())}


def fit_all(
    wanted: Mapping[str, Request], printed: Mapping[str, str], sample_of: Callable[[str], Sample]
) -> dict[str, Any]:
    """Meet each request, and give its result under the same name. No fit is done twice."""

    @cache
    def fitted(dataset: str, model: str, method: str) -> dict[str, Any]:
        return stored(fit(sample_of(dataset), model, method=method))

    results: dict[str, Any] = {}
    for group, request in wanted.items():
        dataset = request["data"]
        if group in printed:
            form = Format(**request["form"])
            table = read_printed_fits(printed[group], form, request["models"], request["columns"])
            results[group] = refit(
                table, {dataset: sample_of(dataset)} if dataset else {}
            ).to_dict()
            continue
        results[group] = {}
        for label, (model, method) in request["fittings"]:
            try:
                results[group][label] = fitted(dataset, model, method)
            except InputError as error:
                problem = f"{group}: {label} cannot be fitted to {dataset}: {error}"
                raise InputError(problem) from None
    return results
