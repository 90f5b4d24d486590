"""The pictures that --plot draws."""

from pathlib import Path
from textwrap import shorten
from typing import Any

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.display.curves import draw_cox_snell, plotted_span
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError
from lifeaudit.estimation.result import Fit
from lifeaudit.reading.reader import Reading
from lifeaudit.render import plots
from lifeaudit.render.style import MARKERS, canvas, footnote, looks, save, styled
from lifeaudit.render.text import plot_text
from lifeaudit.renewal.estimators import RenewalEstimates
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.kaplan_meier import kaplan_meier
from lifeaudit.survival.residuals import RegressionFit
from lifeaudit.survival.turnbull import turnbull

MAX_CURVES = 6
LONGEST_LABEL = 24  # characters; a longer legend runs out of its panel
LONGEST_NOTE = 350  # characters of a formula under the panels


def draw_fits(reading: Reading, fits: list[Fit], path: Path) -> None:
    """Survival curves over the nonparametric estimate, and a Weibull probability plot.

    On the real line that is a normal probability plot. A regression of exact and right-censored
    lifetimes also gets a Cox-Snell plot.
    """
    drawn = [fit for fit in fits if fit.has_estimate and fit.model != "cox"][:MAX_CURVES]
    sample, axis = reading.sample, plot_text(reading.time_name)[:60]
    labels = [_label(fit, rank) for rank, fit in enumerate(drawn, start=1)]
    fitted: dict[str, Distribution] = {
        label: fit.distribution for label, fit in zip(labels, drawn, strict=True)
    }
    has_residuals = not sample.bracketed.any() and any(isinstance(x, RegressionFit) for x in drawn)
    with styled():
        figure, (curves, probability, *residuals) = canvas(3 if has_residuals else 2)
        for label, fit, look, marker in zip(
            labels, drawn, looks(len(drawn)), MARKERS, strict=False
        ):
            if has_residuals and isinstance(fit, RegressionFit):
                own: dict[str, Any] = look | {"label": label, "marker": marker, "linestyle": "none"}
                residual, hazard = plots.thin(*fit.cox_snell())
                draw_cox_snell(residuals[0], residual, hazard, **own)
            if label != fit.model:
                footnote(figure, f"{label}: {shorten(fit.model, LONGEST_NOTE, placeholder=' …')}")
        notes = []
        if sample.covariates:
            if not drawn:
                raise InputError(
                    "there is no fitted distribution to plot; add a model such as --model weibull"
                )
            sample = _at_mean_covariates(sample, drawn[0])
            notes.append(f"Times are rescaled to the mean covariates by the {drawn[0].model} fit.")
        name, times, survival = _nonparametric(sample)
        end = max(sample.lower.max(), times.max(initial=sample.origin))
        # The data say nothing of the time before the first entry, so a model must fill it in.
        start, reached = 0.0 if sample.entry is None else sample.entry.min(), 1.0
        if start:
            reached = float(drawn[0].distribution.sf(start)) if drawn else 1.0
            source = f"starts from the {drawn[0].model} fit there" if drawn else "is given that age"
            notes.append(f"No unit was observed before {start:.4g}; the {name} curve {source}.")
        span = (0.0, 1.05 * end or 1)
        if sample.real_line:
            span = plotted_span(*sample.extent)
            start = span[0]
        if notes:
            footnote(figure, " ".join(notes))
        survival = reached * survival
        steps = np.r_[reached, survival]
        plots.draw_steps(curves, np.r_[start, times, end], np.r_[steps, steps[-1]], name)
        plots.draw_curves(curves, fitted, "sf", span, axis, top=1.02)
        before = steps[:-1]
        drops = before - survival > 1e-6 / sample.n + 1e-4 * sample.bracketed.any()
        # An exact failure stands mid-step, but by an inspection the whole step has been taken.
        shares = 1 - (survival if sample.bracketed.any() else (before + survival) / 2)
        draw = plots.draw_normal_plot if sample.real_line else plots.draw_weibull_plot
        draw(probability, times[drops], shares[drops], fitted, axis)
        save(figure, [path])


def _label(fit: Fit, rank: int) -> str:
    """Name a fit in a legend. A long formula goes under the panels, and is known by its rank."""
    if len(fit.model) <= LONGEST_LABEL:
        return fit.model
    return f"Model {rank}"


def _nonparametric(sample: Sample) -> tuple[str, Array, Array]:
    if sample.bracketed.any():
        return "Turnbull", *turnbull(sample)
    curve = kaplan_meier(sample)
    return "Kaplan-Meier", curve.time, curve.survival


def _at_mean_covariates(sample: Sample, fit: Fit) -> Sample:
    effects = (
        fit.parameters[name] * (x - np.average(x, weights=sample.count))
        for name, x in sample.covariates.items()
    )
    factor = np.exp(-np.clip(sum(effects), -300, 300))
    entry = None if sample.entry is None else sample.entry * factor
    return Sample.from_bounds(
        sample.lower * factor, sample.upper * factor, count=sample.count, entry=entry
    )


def draw_renewal(reading: Reading, found: RenewalEstimates, level: float, path: Path) -> None:
    model = found.fit.model if len(found.fit.model) <= 26 else f"{found.fit.model[:25]}…"
    estimates = {
        f"Parametric ({plot_text(model)})": found.parametric,
        "Kaplan-Meier": found.kaplan_meier,
        "Asymptotic": found.asymptotic,
    }
    with styled():
        save(
            plots.renewal_bands(found.times, estimates, plot_text(reading.time_name)[:60], level),
            [path],
        )
