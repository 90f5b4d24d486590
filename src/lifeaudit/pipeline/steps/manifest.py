"""Record what a run used and made."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from lifeaudit.pipeline.files import write_json


def manifest(
    provenance: Mapping[str, Any],
    root: str,
    inputs: Iterable[str],
    outputs: Iterable[str],
    output: str,
) -> None:
    checksums = {"inputs": _checksums(inputs, root), "outputs": _checksums(outputs, root)}
    write_json(output, {**provenance, **checksums}, indent=1)


def _checksums(paths: Iterable[str], root: str) -> dict[str, str]:
    checksums = {}
    for path in sorted(map(Path, paths)):
        name = path.relative_to(root) if path.is_relative_to(root) else path
        with open(path, "rb") as file:
            checksums[name.as_posix()] = hashlib.file_digest(file, "sha256").hexdigest()
    return checksums
