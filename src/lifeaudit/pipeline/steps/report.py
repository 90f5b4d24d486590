"""Write the HTML report, with copies of the linked files, and each source's exhibits.tex."""

import shutil
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from lifeaudit.audit.causes import common_causes
from lifeaudit.audit.cells import Table
from lifeaudit.audit.conclusions import FAILS, HOLDS, UNVERIFIABLE
from lifeaudit.audit.equations import SCAN
from lifeaudit.audit.verdicts import DISCREPANCIES, VERDICTS, Verdict
from lifeaudit.exhibits.document import document_of
from lifeaudit.exhibits.exhibit import Exhibit
from lifeaudit.exhibits.formulas import unchecked_equations
from lifeaudit.exhibits.model_notes import notes_on_formulas
from lifeaudit.exhibits.study import Study
from lifeaudit.pipeline.catalog import load_study
from lifeaudit.pipeline.files import read_json, write_text
from lifeaudit.pipeline.stored import load_tables
from lifeaudit.render import text
from lifeaudit.render.environment import html_environment
from lifeaudit.render.layout import paginate

NO_CAUSE = "no_cause"
_NO_CAUSE = {
    "title": "No cause found",
    "text": (
        "These numbers differ from ours by more than their tolerance. None of the errors that were "
        "tried gives them."
    ),
}
CENTRAL = "central"  # the `weight` of a conclusion that the overview puts before its like
_LINKS = {"csv": "CSV", "tex": "LaTeX", "pdf": "PDF", "png": "PNG", "svg": "SVG"}


def report(
    keys: Sequence[str], folders: Sequence[str], formats: Sequence[str], output: str
) -> None:
    folder = Path(output).parent
    sources = [
        _source(load_study(own or key), folder, formats)
        for key, own in zip(keys, folders, strict=True)
    ]
    for name in ("cells.csv", "conclusions.csv", "formulas.csv"):
        _copy(folder, f"audit/{name}")
    conclusions = [
        row | {"source": source["study"]} for source in sources for row in source["conclusions"]
    ]
    conclusions.sort(key=lambda row: row.get("weight") != CENTRAL)
    environment = html_environment()
    environment.globals.update(
        sources=sources,
        verdicts=VERDICTS,
        discrepancies=DISCREPANCIES,
        grades=sum((source["grades"] for source in sources), Counter()),
        totals=sum((source["counts"] for source in sources), Counter()),
        conclusions={
            outcome: [x for x in conclusions if x["outcome"] == outcome]
            for outcome in (FAILS, UNVERIFIABLE, HOLDS)
        },
        causes=_causes(sources),
        number=text.number,
    )
    write_text(output, environment.get_template("overview.html").render())
    for source in sources:
        page = environment.get_template("source.html").render(
            source=source, causes=_causes([source])
        )
        study = source["study"]
        write_text(folder / f"{study.key}.html", page)
        write_text(folder.parent / study.key / "exhibits.tex", document_of(study, formats))


def _copy(folder: Path, name: str) -> str:
    """So that the report's folder can be moved or published by itself."""
    target = folder / "files" / name
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(folder.parent / name, target)
    return quote(f"files/{name}")


def _source(study: Study, folder: Path, formats: Sequence[str]) -> dict[str, Any]:
    audit, tables = (
        read_json(folder.parent / study.key / "audit.json"),
        load_tables(folder.parent / study.key / "tables.json"),
    )
    cells = [
        cell
        | {
            "id": f"{study.key}-cell-{i}",
            "causes": cell["cause"].split("+")
            if cell["cause"]
            else [NO_CAUSE] * (cell["verdict"] == Verdict.UNEXPLAINED),
        }
        for i, cell in enumerate(audit["cells"], start=1)
    ]
    exhibits = [
        _exhibit(study, exhibit, tables, cells, folder, formats)
        for exhibit in study.exhibits.values()
        if exhibit.has_output
    ]
    counts = Counter(cell["verdict"] for cell in cells)
    return audit | {
        "study": study,
        "page": f"{quote(study.key)}.html",
        "cells": cells,
        "counts": counts,
        "notes": [*_notes_on_formulas(study), *audit["notes"]],
        "unchecked": [*audit["unchecked"], *unchecked_equations(audit["formulas"])],
        "formulas": [x | {"scan": SCAN in x["evidence"]} for x in audit["formulas"]],
        "grades": _grades(cells),
        "exhibits": exhibits,
    }


def _grades(cells: Iterable[dict[str, Any]]) -> Counter[tuple[str, str]]:
    """Count the cells by verdict and size, and by verdict and strength."""
    return Counter(
        (cell["verdict"], cell[grade]) for cell in cells for grade in ("size", "strength")
    )


def _notes_on_formulas(study: Study) -> list[str]:
    """Say how a user's formulas were read. A built-in source's are plain."""
    return [] if study.built_in else notes_on_formulas(study.exhibits.values(), study.formulas)


def _exhibit(
    study: Study,
    exhibit: Exhibit,
    tables: dict[str, Table],
    cells: list[dict[str, Any]],
    folder: Path,
    formats: Sequence[str],
) -> dict[str, Any]:
    stem = f"{study.key}/{'figures' if exhibit.is_figure else 'tables'}/{exhibit.key}"
    suffixes = formats if exhibit.is_figure else ("csv", "tex")
    links = {_LINKS[suffix]: _copy(folder, f"{stem}.{suffix}") for suffix in suffixes}
    if exhibit.extras.as_published:
        links |= {
            f"{_LINKS[x]} as published": _copy(folder, f"{stem}_as_published.{x}") for x in suffixes
        }
    own = {(cell["row"], cell["column"]): cell for cell in cells if cell["exhibit"] == exhibit.key}
    table, warned = tables.get(exhibit.key), tables.get(exhibit.extras.warning_of or exhibit.key)
    sheets = exhibit.sheets(table) if table else []
    return {
        "about": exhibit,
        "id": f"{study.key}-{exhibit.key}",
        "table": table,
        "pages": [(paginate(sheet.layout, sheet.style), sheet) for sheet in sheets],
        "warning": warned.warning if warned else "",
        "cells": own,
        "counts": Counter(cell["verdict"] for cell in own.values()),
        "grades": _grades(own.values()),
        "differs": any(cell["verdict"] in DISCREPANCIES for cell in own.values()),
        "links": links,
        "image": links.get("PNG") or links.get("SVG"),
        "published_image": links.get("PNG as published") or links.get("SVG as published"),
        "function": ".".join(
            [
                "lifeaudit.studies",
                study.key,
                exhibit.extras.module,
                exhibit.extras.amend or exhibit.key,
            ]
        ),
        "command": f"snakemake --cores all results/{stem}.{suffixes[0]}" * study.built_in,
    }


def _causes(sources: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each cause once: first those that change a conclusion, then by their number of cells."""
    causes: dict[str, dict[str, Any]] = {}
    for source in sources:
        study = source["study"]
        wording = {NO_CAUSE: _NO_CAUSE, **common_causes(), **study.causes}
        for cell in source["cells"]:
            for key in cell["causes"]:
                cause = causes.setdefault(
                    key,
                    {
                        "key": key,
                        **wording[key],
                        "cells": [],
                        "changes": [],
                        "by_source": Counter(),
                    },
                )
                cause["by_source"][study.key] += 1
                cause["cells"].append(
                    cell | {"source": study, "about": study.exhibits[cell["exhibit"]]}
                )
        for conclusion in source["conclusions"]:
            for key in conclusion["changed_by"]:
                causes[key or NO_CAUSE]["changes"].append(conclusion | {"source": study})
    return sorted(causes.values(), key=lambda cause: (not cause["changes"], -len(cause["cells"])))
