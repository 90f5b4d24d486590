"""`lifeaudit new`."""

import os
import warnings
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifeaudit.cli import options
from lifeaudit.cli.terminal import say, show_command
from lifeaudit.errors import FormulaWarning, InputError

if TYPE_CHECKING:
    from lifeaudit.drafting.draft import GivenData

EXAMPLES = """Examples:

lifeaudit new review --paper paper.pdf

lifeaudit new my-paper --model "F = 1 - (1 + (x/s)^c)^(-k)" --data times.csv"""


@options.reads_lifetimes
def new_command(
    reader: options.Reader,
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="Its name becomes the study's id.")
    ],
    paper: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="A PDF or LaTeX paper, whose tables and data are to be checked."
        ),
    ] = None,
    models: Annotated[
        list[str] | None,
        typer.Option(
            "--model", metavar="M", help="A formula or a name. Any further ones are its rivals."
        ),
    ] = None,
    data: Annotated[
        str | None, typer.Option(metavar="FILE", help="Lifetimes, which are copied into FOLDER.")
    ] = None,
    covariates: options.Covariates = None,
) -> None:
    """Start a paper's folder: to check it, from its PDF or LaTeX; or to write it, from a model."""
    from lifeaudit.drafting.draft import GivenData
    from lifeaudit.exhibits.model_notes import notes_on_formulas
    from lifeaudit.exhibits.schema import FILE, read_study
    from lifeaudit.exhibits.starter import study_text
    from lifeaudit.pipeline.catalog import require_usable

    warnings.simplefilter("ignore", FormulaWarning)  # the notes say the same
    require_usable(Path(os.path.abspath(folder)).name, folder)
    if os.path.lexists(folder / FILE):
        raise InputError(f"{folder / FILE}: exists already, and will not be overwritten")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is not a folder")
    given = reader.columns | asdict(reader.form) | {"covariates": covariates}
    given = {name: x for name, x in given.items() if x or (name == "footer" and x == 0)}
    if given and not data:
        raise InputError("the options for reading the data need --data")
    if data and not Path(data).is_file() and (data == "-" or Path(data).exists()):
        raise InputError(f"{data}: --data must be a file, as the study keeps a copy of it")
    reading = reader.read(data, covariates, models or []) if data else None
    copy = _copy_of(Path(data), folder) if data else None
    say(reading.describe() if reading else [], aside=True)
    if paper:
        own = GivenData(Path(data), given, reading.sample) if data and reading else None
        _draft(folder, Path(paper), models or [], own)
        return
    text = study_text(
        models or [], copy.name if copy else "", given, reading.sample if reading else None
    )
    folder.mkdir(parents=True, exist_ok=True)
    if data and copy and not copy.exists():
        copy.write_bytes(Path(data).read_bytes())
    (folder / FILE).write_text(text, encoding="utf-8", newline="\n")
    exhibits = read_study(folder).exhibits.values()
    notes = [note for exhibit in exhibits for note in exhibit.notes]
    say([*notes_on_formulas(exhibits, {}), *notes], aside=True, bullet="! ")
    say([f"Wrote {folder / FILE}. Make its tables and figures with:"])
    show_command("lifeaudit", "replicate", str(folder))


def _draft(folder: Path, paper: Path, models: list[str], data: "GivenData | None") -> None:
    """Draft the folder of a paper. The first of `models` is the one that the paper proposes."""
    from lifeaudit.drafting import account
    from lifeaudit.drafting.folder import drafted, write_draft
    from lifeaudit.exhibits.schema import FILE
    from lifeaudit.exhibits.starter import labelled_models, require_fittable

    typed = labelled_models(models)
    for label, model in typed.items():
        require_fittable(label, model, None)
    draft = drafted(paper, data)
    if not (draft.tables or draft.data or draft.left_out):
        raise InputError(f"{paper}: no table with a numbered caption was found in it, and no data")
    if models:
        typed = {draft.proposed: models[0], **dict(list(typed.items())[1:])}
        draft.untyped = {label: why for label, why in draft.untyped.items() if label not in typed}
    write_draft(draft, folder, typed)

    on_models = [f"{label} is {model}" for label, model in typed.items()]
    if draft.plain:
        on_models.append(f"Taken from the catalogue: {', '.join(draft.plain)}.")
    for heading, lines in {
        "Tables": account.on_tables(draft) + account.on_left_out(draft),
        "Data": account.on_data(draft),
        "Models": on_models + account.on_labels(draft),
    }.items():
        say([heading] if lines else [])
        say(lines, bullet="- ")
    step = (
        "Compare it with the paper, type what formulas you can,"
        if draft.tables
        else "Add its tables"
    )
    say(["", f"Wrote {folder / FILE}. {step} and run:"])
    show_command("lifeaudit", "check", str(folder))


def _copy_of(data: Path, folder: Path) -> Path:
    copy = folder / data.name
    if copy.name.casefold() == "study.yaml" or (
        os.path.lexists(copy) and not (copy.is_file() and copy.read_bytes() == data.read_bytes())
    ):
        raise InputError(f"{copy}: is another file than {data}, and will not be overwritten")
    return copy
