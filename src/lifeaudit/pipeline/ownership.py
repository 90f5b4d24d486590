"""Which files in a folder of results we wrote. No other is removed, or overwritten uncopied."""

import hashlib
import shutil
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from lifeaudit.pipeline.plan import MANIFEST, report_copy
from lifeaudit.pipeline.records import Results, checksum, read_stored
from lifeaudit.pipeline.step import Step

RUN_LOG = "results/logs/lifeaudit.log"
_TIMESTAMP = "results/report/files/.snakemake_timestamp"


def listed(results: Results) -> dict[str, str]:
    """The checksums that the manifest gives.

    Those of the first release (f7754fc), which kept no records, leave out the report's copies.
    """
    manifest = results.manifest()
    outputs: dict[str, str] = manifest["outputs"] if manifest else {}
    if not manifest or has_records(manifest):
        return outputs
    linked = (x for x in outputs if not x.endswith((".json", ".npz", ".txt", ".html")))
    return outputs | {report_copy(name): outputs[name] for name in linked}


def has_records(manifest: dict[str, dict[str, str]]) -> bool:
    return any(name.startswith("results/records/") for name in manifest["outputs"])


def written(results: Results) -> set[str]:
    """The files that are as we left them, with the logs and records."""
    claims = [*listed(results).items(), (_TIMESTAMP, hashlib.sha256().hexdigest())]
    names = {RUN_LOG}
    for path in results.folder.glob("records/**/*.json"):
        if record := read_stored(path):
            stem = results.name(path).removeprefix("results/records/").removesuffix(".json")
            names |= {results.name(path), f"results/logs/{stem}.log"}
            claims += [(x, y) for x, y in record["outputs"].items() if y]
            # A step that was killed may have left anything in its outputs.
            names |= {x for x, y in record["outputs"].items() if y is None}
    if (manifest := results.manifest()) and not has_records(manifest):
        names |= {MANIFEST, *_release_logs(manifest["outputs"])}
    names |= {name for name, expected in claims if results.checksum(name) == expected}
    return {name for name in names if results.path(name).is_file()}


def _release_logs(outputs: Iterable[str]) -> Iterator[str]:
    yield from (f"results/logs/{kind}.log" for kind in ("collect", "report", "manifest"))
    for path in map(Path, outputs):
        kinds = ["ingest", "fit", "tabulate", "plot", "audit"] * (path.name == "audit.json")
        kinds += [f"simulate_{path.stem}"] * (path.suffix == ".npz")
        yield from (f"results/logs/{path.parts[1]}/{kind}.log" for kind in kinds)


def keep_others(results: Results, steps: Iterable[Step]) -> dict[str, Path]:
    """Copy to kept/ whatever the steps would overwrite but did not write. Gives the new copies."""
    ours, copies = written(results), {}
    for name in (name for step in steps for name in (*step.outputs, step.log, step.record)):
        if name not in ours and results.path(name).is_file():
            first = results.path(name.replace("results/", "results/kept/", 1))
            places = (first.with_stem(f"{first.stem}-{i}") if i > 1 else first for i in count(1))
            place = next(
                x for x in places if not x.exists() or checksum(x) == results.checksum(name)
            )
            if not place.exists():
                place.parent.mkdir(parents=True, exist_ok=True)
                copies[name] = Path(shutil.copy2(results.path(name), place))
    return copies


def remove(results: Results, names: Iterable[str]) -> None:
    """With the folders that this leaves empty."""
    for name in names:
        results.path(name).unlink(missing_ok=True)
        with suppress(OSError):
            for parent in Path(name).parents[:-2]:
                results.path(parent.as_posix()).rmdir()
