"""Draw a source's figures from its stored fits."""

from collections.abc import Sequence
from pathlib import Path

from lifeaudit.pipeline.catalog import load_study
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render.style import footnote, save, styled


def plot(source: str, data: str, fits: str, outputs: Sequence[str]) -> None:
    study, stored = load_study(source), Stored.load(data, fits)
    with styled():
        for exhibit in study.figures:
            figure = study.member(exhibit.module, exhibit.key)(stored)
            if exhibit.remark:
                footnote(figure, exhibit.remark)
            save(figure, (path for path in map(Path, outputs) if path.stem == exhibit.key))
