"""A draft as files: in a folder of the user's, or in one that lasts only while it is read."""

import os
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path

from lifeaudit.drafting.account import on_left_out, origin_of
from lifeaudit.drafting.draft import Draft, GivenData, draft_of
from lifeaudit.drafting.study_text import equations_to_offer, study_text
from lifeaudit.errors import InputError
from lifeaudit.exhibits.paper import LIFETIMES, Paper, read_folder
from lifeaudit.exhibits.schema import FILE
from lifeaudit.reading.reader import Reading, blaming
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.documents import input_files, is_document, is_pdf, open_document

_OF_A_PAPER = re.compile(rb"\\(?:section|chapter|maketitle)\b|\\begin\s*\{abstract\}")


def is_paper(path: str | Path) -> bool:
    """Tell a whole paper from one table, which may be a LaTeX document with nothing else in it."""
    if not is_document(path):
        return False
    with open(path, "rb") as file:
        content = file.read(2**24)
    source = re.sub(rb"(?<!\\)%.*", b"", content.replace(b"\0", b"").replace(b"\r", b"\n"))
    body = source.rpartition(rb"\begin{document}")[2]
    has_one_tabular = len(re.findall(rb"\\begin\s*\{(?:tabular|longtable)", body)) == 1
    has_inputs = re.search(rb"\\(?:input|include)\b", body)
    if is_pdf(content) or has_inputs or len(re.findall(rb"\\caption\s*[\[{]", body)) > 1:
        return True
    return bool(_OF_A_PAPER.search(body)) and not has_one_tabular


def drafted(paper: Path, given: GivenData | None = None) -> Draft:
    """Open a paper, and draft its folder."""
    with blaming(paper):
        return draft_of(paper, open_document(paper), given)


def write_draft(draft: Draft, folder: Path, models: Mapping[str, str]) -> None:
    """Write a draft's folder, with a copy of the paper. If any file is in the way, write none."""
    files = [(draft.paper.name, draft.paper.read_bytes())]
    files += [(name, (draft.paper.parent / name).read_bytes()) for name in input_files(draft.paper)]
    files += [(draft.given.path.name, draft.given.path.read_bytes())] if draft.given else []
    files += [(f"{data.name}.csv", data.as_csv().encode()) for data in draft.data]
    text = study_text(draft, draft.paper.name, models, equations_to_offer(draft))
    files.append((FILE, text.encode()))
    contents: dict[str, bytes] = {}
    for name, content in files:
        if contents.setdefault(name.casefold(), content) != content:
            raise InputError(
                f"{folder / name}: two of the draft's files have this name; rename one"
            )
        _require_free(folder, name, content)
    for name, content in files:
        if not (folder / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)


def _require_free(folder: Path, name: str, content: bytes) -> None:
    """Refuse to write over another file, or anywhere but inside the folder."""
    path = folder / name
    if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == content):
        raise InputError(f"{path}: exists already, and will not be overwritten")
    is_blocked = any(parent.exists() and not parent.is_dir() for parent in path.parents)
    is_outside = not path.resolve().is_relative_to(folder.resolve())
    if not path.exists() and (is_blocked or is_outside):
        raise InputError(f"{path}: cannot be written inside {folder}")


def read_paper(path: str | Path, data: Reading | Sample | None = None) -> Paper:
    """Read a whole paper as `check` would read its draft, and leave no file behind."""
    sample = data.sample if isinstance(data, Reading) else data
    draft = drafted(Path(path), GivenData(Path(f"{LIFETIMES}.csv"), {}, sample) if sample else None)
    if not draft.tables:
        reasons = on_left_out(draft) or ["No table with a numbered caption was found in it."]
        raise InputError(f"{path}: has no table that can be checked. {' '.join(reasons)}")
    with tempfile.TemporaryDirectory() as scratch:
        for listed in draft.data:
            Path(scratch, f"{listed.name}.csv").write_text(listed.as_csv(), encoding="utf-8")
        text = study_text(draft, os.path.abspath(path), {})
        Path(scratch, FILE).write_text(text, encoding="utf-8")
        paper = read_folder(scratch, {LIFETIMES: sample} if sample else {})
    inputs = [Path(path).parent / name for name in input_files(path)]
    return paper._replace(
        name=Path(path).name,
        readings=[data] if isinstance(data, Reading) else [],
        files=[Path(path), *inputs],
        origin=origin_of(draft),
    )
