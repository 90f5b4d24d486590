"""The files that a run reads and writes, worked out from the config and the studies."""

import platform
import shutil
import subprocess
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from lifeaudit.errors import InputError
from lifeaudit.pipeline.catalog import Study, load_study
from lifeaudit.pipeline.datasets import WIND, load_dataset, load_published
from lifeaudit.pipeline.imports import closure
from lifeaudit.pipeline.settings import check_config

PACKAGES = ("lifeaudit", "numpy", "scipy", "pandas", "matplotlib", "snakemake", "jinja2", "cmaes")


class Plan:
    """Making one checks the config and the data, so that a run with bad input never starts."""

    def __init__(self, config: Mapping[str, Any], root: Path, origin: str) -> None:
        check_config(config, root, origin)
        self.config, self.root = config, root
        self.data_dir = (
            Path(config["data_dir"]).expanduser() if "data_dir" in config else root / "data"
        )
        self.data_catalog = str(self.data_dir / "datasets.yaml")
        self.sources = [Source(self, load_study(key)) for key in config["sources"]]
        for name in dict.fromkeys(name for source in self.sources for name in source.study.data):
            load_dataset(name, self.data_file(name), self.data_catalog, config.get("wind_column"))
        for source in self.sources:
            for path in source.published_files:
                load_published(path, source.study.printed_cells)
            if source.study.has("simulations") and not source.replications:
                raise InputError(f"{origin}: replications has no number for {source.key}")

    def data_file(self, name: str) -> str:
        """A relative wind_file is looked for in the working folder, then beside the Snakefile."""
        if name != WIND:
            return str(self.data_dir / f"{name}.csv")
        path = Path(self.config["wind_file"]).expanduser()
        return str(
            self.root / path
            if not path.exists() and (self.root / path).exists()
            else path.absolute()
        )

    @property
    def input_files(self) -> list[str]:
        files = (
            path for source in self.sources for path in source.data_files + source.published_files
        )
        return sorted({self.data_catalog, *files})

    def code(self, step: str) -> list[str]:
        return closure(f"pipeline/steps/{step}.py")

    def provenance(self) -> dict[str, Any]:
        versions = {
            "python": platform.python_version(),
            **{name: version(name) for name in PACKAGES},
        }
        return {
            "versions": versions,
            "seed": self.config["seed"],
            "config": dict(self.config),
            **_git_state(self.root),
        }


def plan_or_exit(config: Mapping[str, Any], root: Path, config_files: Iterable[Any]) -> Plan:
    try:
        return Plan(config, root, " or ".join(map(str, config_files)) or "config.yaml")
    except InputError as error:
        print(f"lifeaudit: {error}", file=sys.stderr)
        sys.exit(2)


def _git_state(root: Path) -> dict[str, Any]:
    def git(*arguments: str) -> str:
        return subprocess.run(
            ["git", "-C", root, *arguments], capture_output=True, text=True
        ).stdout.strip()

    if not ((root / ".git").exists() and shutil.which("git")):
        return {"git_commit": None, "git_modified": None}
    return {
        "git_commit": git("rev-parse", "--verify", "HEAD") or None,
        "git_modified": bool(git("status", "--porcelain", "--untracked-files=no")),
    }


@dataclass(frozen=True)
class Source:
    plan: Plan
    study: Study

    @property
    def key(self) -> str:
        return self.study.key

    def path(self, name: str) -> str:
        return f"results/{self.key}/{name}"

    def log(self, step: str) -> str:
        return f"results/logs/{self.key}/{step}.log"

    def code(self, step: str, *modules: str) -> list[str]:
        own = (f"studies/{self.key}/{module}.py" for module in modules if self.study.has(module))
        return closure(f"pipeline/steps/{step}.py", *own)

    @property
    def settings(self) -> dict[str, Any]:
        return {key: self.plan.config[key] for key in self.study.settings}

    @property
    def wind_column(self) -> str | None:
        return self.plan.config.get("wind_column") if WIND in self.study.data else None

    @property
    def data_files(self) -> list[str]:
        return [self.plan.data_file(name) for name in self.study.data]

    @property
    def published_files(self) -> list[str]:
        return [str(self.plan.data_dir / "published" / f"{self.key}.csv")] * bool(
            self.study.printed_cells
        )

    @property
    def replications(self) -> int:
        if not self.study.has("simulations"):
            return 0
        given = self.plan.config["replications"]
        return given if isinstance(given, int) else given.get(self.key, 0)

    @property
    def simulation_parts(self) -> list[str]:
        total, size = self.replications, self.plan.config["replications_per_job"]
        return [
            self.path(f"simulations/{first}-{min(first + size, total)}.npz")
            for first in range(0, total, size)
        ]

    @property
    def table_files(self) -> list[str]:
        return [
            self.path(f"tables/{table.key}.{suffix}")
            for table in self.study.tables
            for suffix in ("csv", "tex")
        ]

    @property
    def as_published_files(self) -> list[str]:
        tables = (table for table in self.study.tables if table.as_published)
        return [
            self.path(f"tables/{table.key}_as_published.{suffix}")
            for table in tables
            for suffix in ("csv", "tex")
        ]

    @property
    def figure_files(self) -> list[str]:
        formats = self.plan.config["figure_formats"]
        return [
            self.path(f"figures/{figure.key}.{suffix}")
            for figure in self.study.figures
            for suffix in formats
        ]

    @property
    def outputs(self) -> list[str]:
        return [
            *self.table_files,
            *self.as_published_files,
            *self.figure_files,
            self.path("tables.json"),
            self.path("audit.json"),
        ]

    @property
    def intermediates(self) -> list[str]:
        return [self.path("data.json"), self.path("fits.json"), *self.simulation_parts]
