"""Check a source's data sets, and store them with their origins."""

from collections.abc import Sequence

from lifeaudit.pipeline.datasets import load_dataset
from lifeaudit.pipeline.files import write_json


def ingest(
    names: Sequence[str], files: Sequence[str], catalog: str, wind_column: str | None, output: str
) -> None:
    pairs = zip(names, files, strict=True)
    write_json(
        output, {name: load_dataset(name, path, catalog, wind_column) for name, path in pairs}
    )
