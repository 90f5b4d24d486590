"""`lifeaudit transcribe`."""

import codecs
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifeaudit.cli.terminal import say
from lifeaudit.errors import InputError

if TYPE_CHECKING:
    from lifeaudit.exhibits.exhibit import Auditable

FOLDER = "transcripts"
EXAMPLES = """Example:

lifeaudit transcribe my-paper"""


def transcribe_command(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A folder with a study.yaml.")],
) -> None:
    """Write what each printed number was taken to be, as CSV files that you can correct."""
    # These are slow to import, and the other commands have no need of them.
    from lifeaudit.exhibits.schema import is_study, read_study

    if folder.is_file() and not is_study(folder):
        raise InputError(f"{folder}: give the folder of a study, whose `printed` names this table")
    study = read_study(folder)
    tables = study.printed_tables
    if not tables:
        raise InputError(f"{study.path}: has no `printed` table to transcribe")
    for table in tables:
        table.validate()
    readable = [table for table in tables if table.transcript.numbers]
    if not readable:
        reasons = " ".join(reason for table in tables for reason in table.transcript.unread)
        raise InputError(f"{study.key}: none of its tables could be read. {reasons}")
    paths = {table.key: study.path.parent / FOLDER / f"{table.key}.csv" for table in readable}
    for table in readable:
        say([f"{_write(table, paths[table.key])} {_share_understood(table)}"])
    if unread := [
        f"{table.key}: {reason}" for table in tables for reason in table.selection.unread
    ]:
        say(["", "Not checked, or not in full"])
        say(unread, bullet="! ")
    if unused := [table.key for table in readable if not _is_in_use(table, paths[table.key])]:
        say(["", _how_to_use(unused[0])])


def _is_in_use(table: "Auditable", path: Path) -> bool:
    """Tell whether the table's `printed` is the transcript at this path."""
    return bool(table.printed and path.exists() and path.samefile(table.printed.path))


def _write(table: "Auditable", path: Path) -> str:
    """Write a table's transcript unless a file is there already, and say which it was."""
    from lifeaudit.tables.transcript_file import transcript_text, write_transcript

    if _is_in_use(table, path):
        return f"Kept {path}, which `printed` names."
    if not os.path.lexists(path):
        if path.parent.exists() and not path.parent.is_dir():
            raise InputError(f"{path.parent}: is not a folder")
        path.parent.mkdir(exist_ok=True)
        write_transcript(table.transcript, path)
        return f"Wrote {path}."
    stored = path.read_bytes().removeprefix(codecs.BOM_UTF8) if path.is_file() else b""
    if (
        stored.decode(errors="replace").splitlines()
        == transcript_text(table.transcript).splitlines()
    ):
        return f"{path} is current."
    return f"Kept {path}, which differs from what would be written; delete it to start again."


def _share_understood(table: "Auditable") -> str:
    """Say how many of the numbers in the file that `printed` names can be judged."""
    assert table.printed
    total, understood = len(table.transcript.numbers), len(table.selection.numbers)
    return f"Numbers understood in {table.printed.title}: {understood} of {total}."


def _how_to_use(key: str) -> str:
    return (
        "A transcript has a line for each number, and one with an empty `quantity` is not judged. "
        "Correct it in a spreadsheet, and keep the column `printed` as text, so that 0.10 keeps "
        f"its 0. Then name it in study.yaml, as in `printed: {FOLDER}/{key}.csv`, and run "
        "`lifeaudit check`."
    )
