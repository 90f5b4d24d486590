"""The paths of EM in the paper's two examples."""

import numpy as np
from matplotlib.figure import Figure

from lifeaudit.exhibits.drawing import looks
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render.style import canvas, footnote
from lifeaudit.studies.kaya.fits import EXAMPLES, SIZES


def _traces(stored: Stored, number: int) -> Figure:
    figure, panels = canvas(2)
    for j, (axes, symbol) in enumerate(zip(panels, "βλ", strict=True)):
        for n in SIZES:
            example = stored.fits["examples"][f"example={number} n={n}"]
            trace = np.array(example["trace"])[1:, j]
            (line,) = axes.plot(
                np.arange(1, len(trace) + 1),
                trace,
                label=f"EM, n = {n:,}",
                **looks(2)[SIZES.index(n)],
            )
            axes.plot(
                len(trace),
                example["maximum"][j],
                marker="os"[n == SIZES[1]],
                linestyle="none",
                color=line.get_color(),
                markerfacecolor="none",
                label=f"The peak that it nears, n = {n:,}",
            )
        axes.set(xscale="log", xlabel="EM step", ylabel=symbol, xmargin=0.04)
    panels[0].set_title(f"True β = 5, λ = {EXAMPLES[number][0]}")
    figure.legend(*panels[1].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    for n in SIZES:  # in words, as a far peak would leave no room for the paths
        example = stored.fits["examples"][f"example={number} n={n}"]
        beta, shape, loglik = example["highest"]
        if (above := loglik - example["maximum"][2]) > 1e-6:
            place = f"β = {beta:.2g}, λ = {shape:.2g}"
            footnote(
                figure, f"For n = {n:,} another peak, at {place}, is {above:.2g} higher in log L."
            )
    return figure


def figure_3(stored: Stored) -> Figure:
    return _traces(stored, 1)


def figure_4(stored: Stored) -> Figure:
    return _traces(stored, 2)
