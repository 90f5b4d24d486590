"""What the commands that work on a folder of results share: its settings and its lock."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from lifeaudit.cli.terminal import say

PIPELINE_FAILED = 3
Config = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="Settings to change; by default DIR/config.yaml, if there is one."
    ),
]


def project_root() -> Path:
    """Where the Snakefile is: inside an installed package, or above the source in a clone."""
    package = Path(__file__).parents[1]
    return package / "bundle" if (package / "bundle").is_dir() else package.parents[1]


def config_file(given: Path | None, folder: Path) -> Path | None:
    return given or (folder / "config.yaml" if (folder / "config.yaml").is_file() else None)


def merged(
    defaults: dict[str, Any], given: dict[str, Any], config: Path | None, folder: Path
) -> dict[str, Any]:
    """Paths in a config file are taken from that file's folder."""
    settings = defaults | given
    if isinstance(given.get("replications"), dict) and isinstance(defaults["replications"], dict):
        settings["replications"] = defaults["replications"] | given["replications"]
    for key in ("data_dir", *(key for key in defaults if key.endswith("_file"))):
        if config and isinstance(given.get(key), str):
            path = config.absolute().parent / Path(given[key]).expanduser()
            # Left as it is where it means the same in `folder`, so that the folder can be moved.
            same = config.parent.resolve() == folder.resolve()
            if not (same if path.exists() else given[key] == defaults.get(key)):
                settings[key] = str(path)
    if config and isinstance(given.get("sources"), list):
        settings["sources"] = [_source(x, config.parent, folder) for x in given["sources"]]
    return settings


def _source(name: Any, beside: Path, folder: Path) -> Any:
    from lifeaudit.pipeline.catalog import known_sources

    if not isinstance(name, str) or name in known_sources():
        return name
    path = beside / Path(name).expanduser()
    return seen_from(folder, path) if path.exists() else name


def seen_from(folder: Path, study: Path) -> str:
    """A study's path; relative if it is inside `folder`, so that the two can be moved together."""
    path, base = Path(os.path.abspath(study.expanduser())), os.path.abspath(folder)
    return f"./{path.relative_to(base).as_posix()}" if path.is_relative_to(base) else str(path)


@contextmanager
def alone_in(folder: Path) -> Iterator[None]:
    """Keeps out the other commands. Snakemake has a lock of its own, which must be free."""
    from lifeaudit.pipeline.lock import busy, try_lock

    ours = try_lock(folder, "lifeaudit-command")
    snakemakes = ours and try_lock(folder, "lifeaudit")
    try:
        if not snakemakes:
            say([f"lifeaudit: {busy(folder)}"], aside=True)
            raise typer.Exit(PIPELINE_FAILED)
        snakemakes.release()
        yield
    finally:
        if ours:
            ours.release()
