"""The figures of chapter 5 again, from the estimates that the thesis prints."""

from matplotlib.figure import Figure

from lifeaudit.distributions.law import distribution
from lifeaudit.exhibits.kinds.fit_plots import FitPlots
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render.style import footnote

# The printed (α, λ), or λ alone, by data set and curve. A test holds them to data/published.
PRINTED: dict[str, dict[str, tuple[float, ...]]] = {
    "ball_bearings": {
        "GIED": (5.30762, 129.996),
        "IED": (55.0551,),
        "Maximum likelihood": (5.30762, 129.996),
        "Least squares": (5.20007, 127.571),
        "Weighted least squares": (5.62678, 131.564),
    },
    "guinea_pigs": {
        "GIED": (2.569444, 103.807681),
        "IED": (60.45159,),
        "Maximum likelihood": (2.5694, 103.8076),
        "Least squares": (3.5264, 125.955),
        "Weighted least squares": (3.1979, 120.13),
        "Exp": (99.8901,),
        "Gamma": (2.1083, 47.3786),
        "Weibull": (1.4028, 110.7486),
    },
}


def _as_published(exhibit: FitPlots, stored: Stored) -> Figure:
    (dataset,) = exhibit.datasets
    curves = {}
    for label, record in stored.records(exhibit.key).items():
        values = PRINTED[dataset][label]
        named = dict(zip(("alpha", "lambda")[-len(values) :], values, strict=True))
        curves[exhibit.style.label(label)] = distribution(record.model, **named)
    figure = exhibit.draw(stored.sample, {dataset: curves})
    footnote(figure, "From the estimates that the thesis prints.")
    return figure


def with_origin(figure: Figure, exhibit: FitPlots, stored: Stored) -> None:
    if not figure.get_supxlabel():  # one from the printed estimates says so already
        footnote(figure, "From our estimates, by the methods that the thesis states.")


figure_5_1_as_published = figure_5_2_as_published = figure_5_3_as_published = _as_published
figure_5_4_as_published = figure_5_5_as_published = figure_5_6_as_published = _as_published
figure_5_7_as_published = figure_5_8_as_published = figure_5_9_as_published = _as_published
figure_5_10_as_published = figure_5_11_as_published = _as_published
