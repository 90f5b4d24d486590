"""`lifeaudit check`."""

import warnings
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from lifeaudit.cli import options, terminal
from lifeaudit.cli.outputs import output_paths
from lifeaudit.errors import FormulaWarning, InputError
from lifeaudit.reading.grid import Format

if TYPE_CHECKING:
    from lifeaudit.exhibits.paper import Paper

INTERRUPTED = 130  # the exit code that shells give for Ctrl-C
EXAMPLES = """Examples:

lifeaudit check paper.pdf

lifeaudit check docs/examples/bearings --html check.html

lifeaudit check docs/examples/aykanat_table_5_5.csv --data data/guinea_pigs.csv"""


class FailOn(StrEnum):
    ANY = "any"
    MATERIAL = "material"


@options.reads_lifetimes
def check_command(
    reader: options.Reader,
    table: Annotated[
        str,
        typer.Argument(
            metavar="PAPER|FOLDER|TABLE",
            help=(
                "A whole paper, as PDF or LaTeX; a folder with a study.yaml; or one table of fits "
                "as printed, in CSV, xlsx, Markdown, LaTeX or pasted text, or as a transcript."
            ),
            show_default=False,
        ),
    ],
    data: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="The lifetimes that TABLE fitted, or that PAPER does not list.",
        ),
    ] = None,
    covariates: options.Covariates = None,
    table_decimal: Annotated[
        str | None, typer.Option(metavar="MARK", help="TABLE's decimal mark, . or ,")
    ] = None,
    table_sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="TABLE's sheet, in a workbook.")
    ] = None,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Simulate every row, however long that takes.")
    ] = False,
    as_json: options.Json = False,
    html: Annotated[
        str | None, typer.Option(metavar="FILE", help="Also write the audit as one web page.")
    ] = None,
    fail_on: Annotated[
        FailOn, typer.Option(help="Exit with 1 for any discrepancy, or only for a material one.")
    ] = FailOn.ANY,
) -> None:
    """Refit the models in a paper's tables, and judge each number. Exits with 1 if any is off."""
    # The audit is slow to import, and the other commands have no need of it.
    from lifeaudit.audit.verdicts import DISCREPANCIES
    from lifeaudit.checking import InterruptedCheck, NothingChecked, check_paper
    from lifeaudit.cli.check_output import show, show_paper
    from lifeaudit.cli.workers import parallel_map
    from lifeaudit.drafting.folder import is_paper, read_paper
    from lifeaudit.exhibits.paper import read_folder
    from lifeaudit.exhibits.schema import is_study

    warnings.simplefilter("ignore", FormulaWarning)  # the notes say the same
    form = Format(decimal=table_decimal, sheet=table_sheet)
    reads_data = covariates or reader.form != Format() or any(reader.columns.values())
    if is_study(table):
        if data or reads_data or form != Format():
            raise InputError(f"{table}: a study's files and their options go in its study.yaml")
        paper = read_folder(table)
    elif reads_data and not data:
        raise InputError("the options for reading the data need --data")
    elif is_paper(table):
        if form != Format():
            raise InputError(
                f"{table}: is a whole paper, and the --table options are for one table"
            )
        paper = read_paper(table, reader.read(data, covariates, []) if data else None)
    else:
        paper = _one_table(table, form, reader, data, covariates)
    (page,) = output_paths([*paper.files, *filter(None, [data])], html=html)
    for reading in paper.readings:
        terminal.say(reading.describe(), aside=as_json)
    tasks, was_interrupted = max([*paper.rows_to_refit, paper.rows_to_simulate]), False
    try:
        with parallel_map(tasks) as mapper, terminal.progress("Fitting", paper.work) as advance:
            result = check_paper(paper, advance, mapper, thorough)
    except InterruptedCheck as interruption:
        result, was_interrupted = interruption.result, True
        terminal.say(["Interrupted. This is what is known so far."], aside=as_json)
    except NothingChecked as refusal:
        if as_json or not paper.origin:
            raise
        show_paper(refusal.result, table)
        raise InputError(f"{table}: none of its numbers could be checked") from None
    if as_json:
        terminal.show_json(result.to_dict())
    elif paper.origin:
        show_paper(result, table)
    else:
        show(result)
    if page:
        page.write_text(result.to_html(), encoding="utf-8")
    if was_interrupted:
        raise typer.Exit(INTERRUPTED)
    differs = fail_on is FailOn.ANY and bool(result.counts.keys() & set(DISCREPANCIES))
    raise typer.Exit(int(result.material or differs))


def _one_table(
    path: str, form: Format, reader: options.Reader, data: str | None, covariates: list[str] | None
) -> "Paper":
    """Read a table that has no study, and its data. Errors name this command's own options."""
    from lifeaudit.exhibits.paper import models_of, paper_of, read_one_table

    try:
        table = read_one_table(path, form, has_data=bool(data))
    except InputError as error:
        raise InputError(
            str(error).replace("--decimal", "--table-decimal").replace("--sheet", "--table-sheet")
        ) from None
    return paper_of(table, reader.read(data, covariates, models_of(table)) if data else None)
