"""Run a source's fits, and store them."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from lifeaudit.pipeline.files import write_json
from lifeaudit.pipeline.stored import Stored


def fit(source: str, data: str, settings: Mapping[str, Any], output: str) -> None:
    compute = import_module(f"lifeaudit.studies.{source}.fits").compute
    write_json(output, compute(Stored.load(data, settings=settings)))
