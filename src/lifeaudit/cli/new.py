"""`lifeaudit new`."""

import os
import shlex
import warnings
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from lifeaudit.cli import options
from lifeaudit.cli.terminal import say
from lifeaudit.errors import FormulaWarning, InputError

EXAMPLES = """Example:

lifeaudit new my-paper --model "F = 1 - exp(-exp(a*x - b/x))" --data times.csv"""


@options.reads_lifetimes
def new_command(
    reader: options.Reader,
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="Its name becomes the study's id.")
    ],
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
    """Start a paper's folder, with a commented study.yaml that `replicate` runs as it is."""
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
    text = study_text(
        models or [], copy.name if copy else "", given, reading.sample if reading else None
    )
    folder.mkdir(parents=True, exist_ok=True)
    if data and copy and not copy.exists():
        copy.write_bytes(Path(data).read_bytes())
    (folder / FILE).write_text(text, encoding="utf-8", newline="\n")
    say(notes_on_formulas(read_study(folder).exhibits.values(), {}), aside=True, bullet="! ")
    say([f"Wrote {folder / FILE}. Make its tables and figures with:"])
    print(f"  lifeaudit replicate {shlex.quote(str(folder))}")


def _copy_of(data: Path, folder: Path) -> Path:
    copy = folder / data.name
    if copy.name.casefold() == "study.yaml" or (
        os.path.lexists(copy) and not (copy.is_file() and copy.read_bytes() == data.read_bytes())
    ):
        raise InputError(f"{copy}: is another file than {data}, and will not be overwritten")
    return copy
