"""Check a source's data sets, and store them with their origins."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any

from lifeaudit.pipeline.datasets import load_dataset, load_lifetimes
from lifeaudit.pipeline.files import PACKAGE, write_json


def ingest(output: str, **arguments: Any) -> None:
    """Store what `load_data` gives for these arguments."""
    write_json(output, load_data(**arguments))


def load_data(
    source: str,
    names: Sequence[str],
    files: Sequence[str],
    catalog: str,
    options: Mapping[str, dict[str, Any]],
    **columns: str | None,
) -> dict[str, Any]:
    """Read each data set from its file, as its columns and its origin.

    One with `options` is a user's own file. One that the source reads itself is given the config's
    NAME_column, which is in `columns`. Any other is one of data/.
    """
    own_readers = _own_readers(source)
    datasets = {}
    for name, path in zip(names, files, strict=True):
        if name in options:
            datasets[name] = load_lifetimes(path, options[name])
        elif name in own_readers:
            datasets[name] = own_readers[name](path, columns.get(f"{name}_column"))
        else:
            datasets[name] = load_dataset(name, path, catalog)
    return datasets


def _own_readers(source: str) -> Mapping[str, Callable[[str, str | None], dict[str, Any]]]:
    """Give a built-in source's functions for the data sets whose files the config names."""
    if not (PACKAGE / "studies" / source / "ingest.py").exists():
        return {}
    return import_module(f"lifeaudit.studies.{source}.ingest").READERS
