"""Draw a source's figures from its stored fits and replications."""

import gc
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from lifeaudit.pipeline.catalog import load_study
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render.style import footnote, save, styled


def plot(
    source: str,
    data: str,
    fits: str,
    outputs: Sequence[str],
    folder: str = "",
    parts: Sequence[str] = (),
    replications: int = 0,
) -> None:
    study, stored = load_study(folder or source), Stored.load(data, fits, parts)
    stored = replace(stored, count=replications)
    gc.freeze()  # the libraries, so that collecting is quick
    with styled():
        for exhibit in filter(lambda figure: figure.has_output, study.figures):
            figures = {exhibit.key: exhibit.figure(stored)}
            if exhibit.extras.as_published:
                name = f"{exhibit.key}_as_published"
                figures[name] = exhibit.own_function(name)(exhibit, stored)
            for stem, figure in figures.items():
                if exhibit.extras.amend:
                    exhibit.own_function(exhibit.extras.amend)(figure, exhibit, stored)
                if exhibit.remark:
                    footnote(figure, exhibit.remark)
                save(figure, (path for path in map(Path, outputs) if path.stem == stem))
            gc.collect()  # figures are large and full of cycles, and a step seldom collects
