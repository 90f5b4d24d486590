"""One look for every figure: Okabe and Ito's colours, with dash patterns for print in grey."""

import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import matplotlib as mpl
from cycler import cycler
from fontTools.subset import Options
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from lifeaudit.render.text import plot_text

COLOURS = [
    "#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00",
    "#882255", "#56B4E9", "#999933", "#332288", "#8C564B", "#44AA99",  # for many curves
]  # fmt: skip
MARKERS = "os^vD<>phXP*"
DASHES: list[Any] = [
    "-",
    (0, (5, 2)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (1, 1.2)),
    (0, (4, 1, 1, 1, 1, 1)),
    (0, (2.5, 2.5)),
]
NOTE_LINE = 0.13  # inches, by which a figure grows for each line of a footnote
DATA_GREY, BAR_GREY = "#555555", "#DDDDDD"
GUIDE: dict[str, Any] = {"color": "#999999", "linestyle": "-", "linewidth": 0.8}  # as a diagonal
SETTINGS: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS) + cycler(linestyle=DASHES * 2),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.xmargin": 0,
    "font.size": 10,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "lines.linewidth": 1.6,
    "savefig.dpi": 200,
    "svg.hashsalt": "lifeaudit",
    "pdf.fonttype": 42,
}
# Without dates, two runs give the same bytes.
_METADATA = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


def styled() -> Any:
    """A context in which to draw and save, whatever the user's own Matplotlib settings."""
    return mpl.rc_context({**mpl.rcParamsDefault, **SETTINGS, "backend": "agg"})


def looks(count: int) -> list[dict[str, Any]]:
    """Give each curve a colour of its own and a dash pattern. The first is drawn on top."""
    colours: list[Any] = COLOURS[:count]
    if count > len(COLOURS):
        colours = list(map(to_hex, mpl.colormaps["turbo"].resampled(count)(range(count))))
    return [
        # Lines are at 2 by default, and the axes' frame at 2.5.
        {"color": colour, "linestyle": dash, "zorder": 2.4 - 0.3 * index / count}
        for index, (colour, dash) in enumerate(zip(colours, cycle(DASHES)))
    ]


def markers(count: int) -> list[dict[str, Any]]:
    """Give each of so many curves a hollow marker."""
    hollow = {"markersize": 3.5, "markerfacecolor": "none", "markeredgewidth": 0.8}
    return [{"marker": marker, **hollow} for marker in islice(cycle(MARKERS), count)]


def canvas(panels: int = 1) -> tuple[Figure, list[Axes]]:
    size = {1: (5.4, 3.6), 2: (8.0, 3.6)}.get(panels, (3.3 * panels, 3.4))
    figure = Figure(figsize=size, layout="constrained")
    return figure, list(figure.subplots(1, panels, squeeze=False)[0])


def footnote(figure: Figure, note: str) -> None:
    """It goes under any that the figure has."""
    lines = textwrap.wrap(note, int(16 * figure.get_figwidth()))
    text = "\n".join([*figure.get_supxlabel().splitlines(), *map(plot_text, lines)])
    figure.set_figheight(figure.get_figheight() + NOTE_LINE * len(lines))
    figure.supxlabel(text, fontsize=8, color="#333333")


def save(figure: Figure, paths: Iterable[Path]) -> None:
    ConstrainedLayoutEngine().execute(figure)
    figure.set_layout_engine(None)  # once is enough for every format
    for path in paths:
        with _without_layout_tables():
            figure.savefig(path, metadata=_METADATA.get(path.suffix.lower()))


@contextmanager
def _without_layout_tables() -> Iterator[None]:
    """A PDF places its own glyphs. Subsetting a font's tables for that is half of its cost."""
    dropped = getattr(Options, "_drop_tables_default", [])  # Matplotlib has no setting for it
    count = len(dropped)
    dropped += ["GSUB", "GPOS", "GDEF", "MATH"]
    try:
        yield
    finally:
        del dropped[count:]
