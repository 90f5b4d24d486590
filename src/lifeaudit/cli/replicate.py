"""`lifeaudit replicate`."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from lifeaudit.errors import InputError

PIPELINE_FAILED = 3
EXAMPLES = """Examples:

lifeaudit replicate --out audit

lifeaudit replicate aykanat danis --out audit --cores 2"""


def project_root() -> Path:
    """Where the Snakefile is: inside an installed package, or above the source in a clone."""
    package = Path(__file__).parents[1]
    return package / "bundle" if (package / "bundle").is_dir() else package.parents[1]


def replicate_command(
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SOURCE]...",
            help="aykanat, danis, arik, kaya or altay; by default all.",
            show_default=False,
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Results go to DIR/results.")] = Path(),
    cores: Annotated[int | None, typer.Option(min=1, metavar="N", help="By default all.")] = None,
    config: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Settings to change; by default DIR/config.yaml, if there is one."
        ),
    ] = None,
) -> None:
    """Rebuild the sources' tables and figures, and audit their numbers."""
    from lifeaudit.pipeline.catalog import load_study
    from lifeaudit.pipeline.files import read_yaml, write_text
    from lifeaudit.pipeline.plan import Plan

    root, out = project_root(), out.absolute()
    config = config or (out / "config.yaml" if (out / "config.yaml").is_file() else None)
    defaults = read_yaml(root / "config.yaml")
    settings = _merged(defaults, read_yaml(config) if config else {}, config)
    if sources:
        # A source that was replicated here before stays in the audit and the report.
        wanted = {load_study(name).key for name in sources} | {
            x.parent.name for x in out.glob("results/*/audit.json")
        }
        order = dict.fromkeys([*defaults["sources"], *sources])
        settings["sources"] = [name for name in order if name in wanted]
    # Bad input stops here, before anything is written.
    Plan(settings, root, str(config or "config.yaml"))
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: is not a folder")
    merged = out / ".snakemake" / "lifeaudit-config.json"
    write_text(merged, json.dumps(settings))
    arguments = [
        "--snakefile",
        root / "Snakefile",
        "--directory",
        out,
        "--cores",
        cores or "all",
        "--configfile",
        merged,
    ]
    if subprocess.run(
        [
            sys.executable,
            "-m",
            "snakemake",
            *map(str, arguments),
            "--quiet",
            "host",
            "reason",
        ]
    ).returncode:
        raise typer.Exit(PIPELINE_FAILED)
    print("\n" + (out / "results/audit/summary.txt").read_text(encoding="utf-8"))
    print(f"Tables and figures are in {out / 'results'}. Open {out / 'results/report/index.html'}.")


def _merged(defaults: dict[str, Any], given: dict[str, Any], config: Path | None) -> dict[str, Any]:
    """Paths in a config file are taken from that file's folder."""
    settings = defaults | given
    if isinstance(given.get("replications"), dict) and isinstance(defaults["replications"], dict):
        settings["replications"] = defaults["replications"] | given["replications"]
    for key in ("wind_file", "data_dir"):
        if config and isinstance(given.get(key), str):
            path = config.absolute().parent / Path(given[key]).expanduser()
            settings[key] = (
                str(path) if path.exists() or given[key] != defaults.get(key) else given[key]
            )
    return settings
