"""A curve with its confidence band, on the user's own axes and in the user's own style."""

from typing import TYPE_CHECKING, Any

from lifeaudit.arrays import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEW_TIMES = 8  # a line through so few would show values that were not estimated


def _current_axes() -> "Axes":
    from matplotlib import pyplot  # slow to import

    return pyplot.gca()


def plotted_span(first: float, last: float) -> tuple[float, float]:
    """Give the range over which data of either sign are drawn: their own, with a margin."""
    margin = 0.1 * (last - first) or 1.0
    return first - margin, last + margin


def draw_intervals(
    ax: "Axes | None", names: list[str], band: tuple[Any, Any, Any], title: str, **line: Any
) -> "Axes":
    """A row for each coefficient, beside a line at no effect."""
    ax, (value, low, high), rows = ax or _current_axes(), band, range(len(names))
    (drawn,) = ax.plot(value, rows, **{"marker": "o", "linestyle": "none", **line})
    ax.hlines(rows, low, high, color=drawn.get_color())
    ax.axvline(0, color="grey", linewidth=0.8)
    ax.set_yticks(rows, names, parse_math=False)
    ax.set(xlabel=title, ylim=(len(names) - 0.5, -0.5))
    return ax


def draw_survival(
    ax: "Axes | None", time: Array, band: tuple[Array, Array, Array], steps: bool, **line: Any
) -> "Axes":
    """`band` is the estimate and its lower and upper limits; `line` goes to `Axes.plot`."""
    ax = ax or _current_axes()
    value, low, high = band
    (drawn,) = ax.plot(time, value, **{"drawstyle": "steps-post" if steps else "default", **line})
    step: Any = "post" if steps else None
    ax.fill_between(time, low, high, step=step, color=drawn.get_color(), alpha=0.2, linewidth=0)
    ax.set(
        xlabel=ax.get_xlabel() or "Time",
        ylabel=ax.get_ylabel() or "Survival probability",
        ylim=(0, 1.02),
    )
    ax.legend()
    return ax


def draw_renewals(
    ax: "Axes | None", time: Array, band: tuple[Array, Array, Array], **line: Any
) -> "Axes":
    """Draw an estimate of the renewal function: as points with bars if it has only a few times."""
    ax, (value, low, high) = ax or _current_axes(), band
    if len(time) <= FEW_TIMES:
        look = {"marker": "o", "markerfacecolor": "none", "linestyle": "none"}
        (drawn,) = ax.plot(time, value, **{**look, **line})
        ax.vlines(time, low, high, color=drawn.get_color(), alpha=0.5)
    else:
        (drawn,) = ax.plot(time, value, **line)
        ax.fill_between(time, low, high, color=drawn.get_color(), alpha=0.2, linewidth=0)
    ax.set(xlabel=ax.get_xlabel() or "Time", ylabel=ax.get_ylabel() or "Expected replacements M(t)")
    ax.legend()
    return ax


def draw_cox_snell(ax: "Axes | None", residual: Array, hazard: Array, **line: Any) -> "Axes":
    """The residuals' estimated cumulative hazard against them; several fits may share the axes."""
    ax = ax or _current_axes()
    if not any(drawn.get_gid() == "diagonal" for drawn in ax.lines):
        ax.axline((0, 0), slope=1, color="grey", linestyle="-", linewidth=0.8, gid="diagonal")
    look = {"marker": "o", "markersize": 4, "markerfacecolor": "none", "linestyle": "none"}
    ax.plot(residual, hazard, **{**look, **line})
    span = (0, 1.05 * max(ax.dataLim.x1, ax.dataLim.y1, 0.01))
    ax.set(
        xlabel="Cox-Snell residual",
        ylabel="Cumulative hazard of the residuals",
        xlim=span,
        ylim=span,
    )
    ax.legend()
    return ax
