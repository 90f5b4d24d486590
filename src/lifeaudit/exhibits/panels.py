"""The settings of a figure's panels."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.settings import Values, read_points

PANEL_KEYS = ("show", "range", "top", "xlabel", "unit")
FUNCTIONS = ("pdf", "hazard", "cdf", "sf", "cumulative-hazard", "quantile")
MAX_PANELS = 12  # more would not be legible on a page
_SPELLINGS = {"density": "pdf", "survival": "sf", "p-p": "pp", "q-q": "qq", "ppf": "quantile"}

Span = tuple[float, float]


class Panel(NamedTuple):
    """One plot of a figure. A range or a height that is left out is chosen from the curves."""

    show: str
    title: str
    at: tuple[Values, ...]
    data: str
    span: Span | None
    top: float | None
    bins: float | None  # their width
    xlabel: str
    unit: str


class PanelForm(NamedTuple):
    """What the panels of one kind of figure may be."""

    keys: Sequence[str]  # of an entry of `panels`
    plots: Sequence[str]  # that `show` may name
    usual_plots: Sequence[str]  # where it names none
    xlabel: str  # where none is given


def read_panels(figure: Node, form: PanelForm, read_data: Callable[[Node], str]) -> list[Panel]:
    """Give a panel for each plot that each entry of `panels` shows.

    An entry has the figure's settings, but for those that it gives itself. A figure without
    `panels` counts as one entry.
    """
    panels, stated = [], 0
    for entry in figure["panels"].items() or [Node(figure.file)]:
        entry.mapping(form.keys)
        given = {key: entry[key] or figure[key] for key in (*PANEL_KEYS, "at", "bins", "data")}
        shared = Panel(
            show="",
            title=entry["title"].text(),
            at=tuple(read_points(given["at"])),
            data=read_data(given["data"]),
            span=_read_span(given["range"]),
            top=given["top"].number(low=0) if given["top"] else None,
            bins=given["bins"].number(low=0) if given["bins"] else None,
            xlabel=given["xlabel"].text() or form.xlabel,
            unit=given["unit"].text(),
        )
        plots = [
            _SPELLINGS.get(item.text().lower()) or item.choice(form.plots, "plots")
            for item in given["show"].items()
        ]
        panels += [shared._replace(show=plot) for plot in plots or form.usual_plots]
        stated += len(plots) or 1
    if stated > MAX_PANELS:
        raise figure.error(f"has more than the limit of {MAX_PANELS} panels")
    return panels


def _read_span(node: Node) -> Span | None:
    ends = [end.number() for end in node.items()]
    if not ends:
        return None
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise node.error("must be a lower and a higher number, as in [0, 5]")
    return ends[0], ends[1]
