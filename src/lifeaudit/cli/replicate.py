"""`lifeaudit replicate`."""

import json
import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lifeaudit.cli.folders import (
    PIPELINE_FAILED,
    Config,
    alone_in,
    config_file,
    merged,
    project_root,
    seen_from,
)
from lifeaudit.cli.terminal import say
from lifeaudit.errors import FormulaWarning, InputError

if TYPE_CHECKING:
    from lifeaudit.pipeline.plan import Plan
    from lifeaudit.pipeline.source import Source

EXAMPLES = """Examples:

lifeaudit replicate my-paper

lifeaudit replicate --out audit

lifeaudit replicate aykanat danis --out audit --cores 2"""


def replicate_command(
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SOURCE|FOLDER]...",
            help="A study's folder; or aykanat, danis, arik, kaya or altay, by default all five.",
            show_default=False,
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Results go to DIR/results.")] = Path(),
    cores: Annotated[int | None, typer.Option(min=1, metavar="N", help="By default all.")] = None,
    config: Config = None,
) -> None:
    """Make the tables and figures of papers, and audit the numbers that they print."""
    from lifeaudit.cli.scheduler import run_snakemake
    from lifeaudit.exhibits.model_notes import notes_on_formulas
    from lifeaudit.pipeline.catalog import load_study
    from lifeaudit.pipeline.files import write_text
    from lifeaudit.pipeline.ownership import RUN_LOG
    from lifeaudit.pipeline.plan import PAGE, SUMMARY
    from lifeaudit.pipeline.records import Results

    warnings.simplefilter("ignore", FormulaWarning)  # the notes say the same
    out = out.absolute()
    # Bad input stops here, before anything is written.
    _plan(sources, out, config)
    for folder in (out, out / "results"):
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder}: is not a folder")
    with alone_in(out):
        plan = _plan(sources, out, config)  # again, as a run that has just ended may add a source
        stale = Results(out / "results").stale(plan.steps)
        if titles := [step.title for step in plan.steps if step.name in stale]:
            settings = out / ".snakemake" / "lifeaudit-config.json"
            write_text(settings, json.dumps(plan.config))
            if not run_snakemake(plan.root, out, settings, cores, titles, out / RUN_LOG):
                raise typer.Exit(PIPELINE_FAILED)
        else:
            say(["Every result is current."], aside=True)
        print("\n" + (out / SUMMARY).read_text(encoding="utf-8"))
    own = [source for source in plan.sources if not source.study.built_in]
    for source in own:
        notes = notes_on_formulas(source.study.exhibits.values(), source.study.formulas)
        say((f"{source.key}: {note}" for note in notes), bullet="! ")
    print(f"Tables and figures are in {out / 'results'}. Open {out / PAGE}.")
    named = {load_study(name).key for name in sources or ()}
    for source in own:
        if source.key in named or not sources:
            _require_tested(source, out)


def _require_tested(source: "Source", out: Path) -> None:
    """Fail if a study prints tables or equations and none could be checked, as that is no pass."""
    from lifeaudit.checking import tests_anything
    from lifeaudit.pipeline.files import read_json

    study, audit = source.study, read_json(out / source.verdicts)
    if (study.printed_tables or study.formulas) and not tests_anything(audit):
        raise InputError(f"{study.key}: none of its numbers could be checked")


def _plan(sources: list[str] | None, out: Path, config: Path | None) -> "Plan":
    from lifeaudit.pipeline.files import read_yaml
    from lifeaudit.pipeline.plan import Plan

    root, config = project_root(), config_file(config, out)
    defaults = read_yaml(root / "config.yaml")
    settings = merged(defaults, read_yaml(config) if config else {}, config, out)
    if sources:
        # A source that was replicated here before stays in the audit and the report.
        wanted = _earlier(out, settings["sources"]) | _named(sources, out)
        order = dict.fromkeys([*defaults["sources"], *wanted])
        settings["sources"] = [wanted[key] for key in order if key in wanted]
    return Plan(settings, root, out, str(config or "config.yaml"))


def _named(sources: list[str], out: Path) -> dict[str, str]:
    """How the config is to name each, by its id."""
    from lifeaudit.exhibits.validation import validate
    from lifeaudit.pipeline.catalog import load_study

    found: dict[str, str] = {}
    for source in sources:
        study = load_study(source)
        if (
            study.built_in
            and Path(source, "study.yaml").is_file()
            and not Path(source).samefile(study.path.parent)
        ):
            raise InputError(
                f"{source}: is both a folder here and a built-in source; rename the folder"
            )
        if not study.built_in:
            validate(study)  # here, so that a message has the path as it was typed
        name = source if study.built_in else seen_from(out, Path(source))
        if found.setdefault(study.key, name) != name:
            raise InputError(f"{source}: another folder has the name {study.key}; rename one")
    return found


def _earlier(out: Path, configured: Any) -> dict[str, str]:
    """Those that have results here, and can still be found."""
    from lifeaudit.pipeline.catalog import known_sources
    from lifeaudit.pipeline.records import Results

    manifest = Results(out / "results").manifest()
    listed = [manifest and manifest["config"].get("sources"), configured]
    names = [x for part in listed if isinstance(part, list) for x in part if isinstance(x, str)]
    folders = {x: Path(os.path.abspath(out / x)) for x in names if (out / x).exists()}
    found = {(x if x.is_dir() else x.parent).name: name for name, x in folders.items()}
    found |= {key: key for key in known_sources()}
    return {key: x for key, x in found.items() if (out / "results" / key / "audit.json").is_file()}
