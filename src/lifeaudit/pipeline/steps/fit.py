"""Run a source's fits, and store them."""

from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from typing import Any

from lifeaudit.exhibits.fitting import fit_all
from lifeaudit.pipeline.files import PACKAGE, write_json
from lifeaudit.pipeline.stored import Stored


def fit(
    source: str, data: str, settings: Mapping[str, Any], wanted: Mapping[str, Any], output: str
) -> None:
    stored = Stored.load(data, settings=settings)
    results = fit_all(wanted, stored.sample)
    if (PACKAGE / "studies" / source / "fits.py").exists():
        compute = import_module(f"lifeaudit.studies.{source}.fits").compute
        results |= compute(replace(stored, fits=results))
    write_json(output, results)
