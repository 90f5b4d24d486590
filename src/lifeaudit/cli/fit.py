"""`lifeaudit fit`."""

import warnings
from collections.abc import Callable
from typing import Annotated, Any

import numpy as np
import typer

from lifeaudit.cli import fit_output, options, terminal
from lifeaudit.cli.outputs import output_paths
from lifeaudit.distributions.real_line import any_on_real_line, for_negative_values
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import (
    FormulaWarning,
    InputError,
    NegativeDataError,
    require_probability,
    share_failed,
)
from lifeaudit.estimation.comparison import rank
from lifeaudit.estimation.methods import METHODS, MLE
from lifeaudit.estimation.notes import limit_text
from lifeaudit.estimation.result import Fit
from lifeaudit.fitting import COX, fit
from lifeaudit.survival.goodness import goodness_of_fit, goodness_statistics, rounding_step

COMMON_MODELS = ("exponential", "weibull", "gamma", "lognormal", "loglogistic")
FAR = 2  # times the last observation
EXAMPLES = """Examples:

lifeaudit fit data/device_failures.csv --quantile 0.1 --at 50 --plot fit.png

lifeaudit fit data/voltage.csv --covariate kv --model weibull --model cox

lifeaudit fit data/glass_fibre.csv --model odd-burr:rayleigh --profile --gof"""


@options.reads_lifetimes
def fit_command(
    reader: options.Reader,
    file: options.File,
    models: Annotated[
        list[str] | None,
        typer.Option(
            "--model",
            metavar="NAME",
            help=f"See `lifeaudit models`. Repeatable; by default {', '.join(COMMON_MODELS)}.",
        ),
    ] = None,
    covariates: options.Covariates = None,
    method: Annotated[
        str, typer.Option(metavar="NAME", help=f"One of {', '.join(METHODS)}.")
    ] = MLE,
    fixed: Annotated[
        list[str] | None,
        typer.Option(
            "--fix", metavar="NAME=VALUE", help="Hold a parameter at a known value. Repeatable."
        ),
    ] = None,
    optimizer: Annotated[str, typer.Option(metavar="NAME", help="newton or cma-es.")] = "newton",
    quantiles: Annotated[
        list[str] | None,
        typer.Option(
            "--quantile",
            metavar="P",
            help="The time by which this share has failed: 0.1, 10% or B10. Repeatable.",
        ),
    ] = None,
    times: Annotated[
        list[float] | None,
        typer.Option("--at", metavar="T", help="Survival at this time. Repeatable."),
    ] = None,
    level: options.Level = 0.95,
    profile: Annotated[
        bool, typer.Option("--profile", help="Profile-likelihood intervals in place of Wald's.")
    ] = False,
    gof: Annotated[
        bool, typer.Option("--gof", help="K-S with a bootstrap p-value, and W, A, W* and A*.")
    ] = False,
    resamples: Annotated[int, typer.Option(min=19, max=1_000_000, help="For --gof.")] = 999,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    csv: Annotated[str | None, typer.Option(metavar="FILE", help="Write the table as CSV.")] = None,
    latex: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write the table as LaTeX.")
    ] = None,
    plot: options.Plot = None,
) -> None:
    """Fit lifetime models to a file, and rank them by AICc."""
    require_probability(level, "--level")
    shares = [share_failed(text, "--quantile") for text in quantiles or []]
    held = _fixed_values(fixed or [])
    csv_path, latex_path, plot_path = output_paths([file], csv=csv, latex=latex, plot=plot)
    reading = reader.read(file, covariates, models or [])
    terminal.say(reading.describe(), aside=as_json)
    sample, names = reading.sample, list(dict.fromkeys(models or COMMON_MODELS))
    if sample.real_line:
        names = list(map(for_negative_values, names))
    elif min(times or [0]) < 0 and not any_on_real_line(names):
        raise InputError("--at takes times of 0 or more, unless a model is on the real line")
    warnings.simplefilter("ignore", FormulaWarning)  # each is among a fit's notes
    with terminal.progress("Fitting", len(names)) as advance:
        fits, readings, not_fitted = [], {}, {}
        for name in names:
            try:
                fits.append(
                    fit(sample, name, method=method, fixed=held, optimizer=optimizer, seed=seed)
                )
                readings[id(fits[-1])] = _reading(name)
            except NegativeDataError as error:
                not_fitted[name] = str(error)
            except InputError as error:
                named = len(names) == 1 or name in str(error)
                raise InputError(str(error) if named else f"{name}: {error}") from None
            advance(1)
    if not fits:
        raise InputError(f"{not_fitted[names[0]]}. Give a model on the real line, such as normal")
    groups, entries = rank(fits), []
    with terminal.progress("Resampling", resamples * len(fits) * gof) as advance:
        for number, group in enumerate(groups, start=1):
            for fitted in group:
                entry = _entry(fitted, level, profile)
                entry["group"] = number
                entry |= readings[id(fitted)]
                if fitted.has_estimate and fitted.model != COX:
                    _add_predictions(entry, fitted, shares, times or [], level, profile)
                    if gof:
                        _add_goodness(entry, fitted, resamples, seed, advance)
                elif shares or times or gof:
                    entry["notes"].append(
                        "It gives no lifetime distribution, so no quantiles, survival or K-S."
                    )
                entries.append(entry)
    if as_json:
        terminal.show_json(
            {
                "n": sample.n,
                "events": sample.events,
                "level": level,
                "fits": entries,
                "read_as": reading.read_as,
                "warnings": reading.warnings,
                **({"not_fitted": not_fitted} if not_fitted else {}),
            }
        )
    else:
        fit_output.show(entries, level, not_fitted)
    fit_output.write(entries, level, reading.source, csv_path, latex_path, not_fitted)
    if plot_path:
        from lifeaudit.cli.pictures import draw_fits  # Matplotlib is slow to import

        draw_fits(reading, [x for group in groups for x in group], plot_path)


def _reading(model: str) -> dict[str, Any]:
    if "=" not in model:
        return {"reading": "", "cautions": []}
    family = find_family(model)
    return {"reading": family.reading, "cautions": list(family.cautions)}


def _entry(fitted: Fit, level: float, profile: bool) -> dict[str, Any]:
    intervals = fitted.wald_intervals(level, log=True)
    notes = list(fitted.notes)
    if profile and fitted.has_estimate:
        intervals |= {name: fitted.profile_interval(name, level) for name in fitted.profilable}
        if "intercept" in intervals:
            notes.append("The intercept's interval is Wald's.")
        if fitted.defective:
            notes.append("The cured share's interval is Wald's.")
    limits = {name: limit_text(x).replace("∞", "inf") for name, x in fitted.limits.items()}
    entry = fitted.to_dict() | {"intervals": intervals, "limits": limits, "notes": notes}
    if fitted.defective:
        entry["cured"] = fitted.cured(level)._asdict()
    return entry


def _add_predictions(
    entry: dict[str, Any],
    fitted: Fit,
    shares: list[float],
    times: list[float],
    level: float,
    profile: bool,
) -> None:
    if not np.isfinite(times).all():
        raise InputError("--at takes finite times")
    is_profiled = profile and fitted.is_regular
    quantiles = fitted.quantile(shares, level, profile=is_profiled)
    survival = fitted.survival(times, level, profile=is_profiled)
    if profile and not is_profiled and (shares or times):
        entry["notes"].append("Any intervals of quantiles and survival are Wald's.")
    entry["quantiles"] = [
        {"p": p, **terminal.estimate_dict(quantiles, j)} for j, p in enumerate(shares)
    ]
    entry["survival"] = [
        {"time": t, **terminal.estimate_dict(survival, j)} for j, t in enumerate(times)
    ]
    if fitted.unidentified and np.isnan(np.r_[quantiles.value, survival.value]).any():
        entry["notes"].append(fit_output.UNDETERMINED)
    asked = np.r_[times, quantiles.value[np.isfinite(quantiles.value)]]
    first, last = fitted.sample.extent
    if fitted.sample.real_line:
        if np.any((asked < 2 * first - last) | (asked > 2 * last - first)):
            entry["notes"].append(
                f"Far extrapolation: the data run from {first:g} to {last:g}, and what is said of "
                "values far outside that rests on the model alone."
            )
    elif np.any(asked > FAR * last):
        entry["notes"].append(
            f"Far extrapolation: the data end at {last:g}, and what is said of times over twice "
            "that rests on the model alone."
        )
    if np.any(np.r_[shares, 1] * fitted.n < 0.1):
        entry["notes"].append(
            f"Far extrapolation: {fitted.n:,} units say little about so small a share failing."
        )
    if fitted.sample.covariates and (shares or times):
        entry["notes"].append(
            "With an infinite coefficient, there are no quantiles or survival at the means."
            if fitted.limits.keys() & fitted.sample.covariates.keys()
            else "Quantiles and survival are at the means of the covariates."
        )


def _add_goodness(
    entry: dict[str, Any], fitted: Fit, resamples: int, seed: int, advance: Callable[[int], None]
) -> None:
    entry["goodness_of_fit"] = goodness_of_fit(fitted, resamples, seed, advance)._asdict()
    entry["goodness_of_fit"] |= goodness_statistics(fitted.sample, fitted.distribution)
    if step := rounding_step(fitted.sample):
        entry["notes"].append(
            f"Failures are tied, so the K-S test takes times as rounded to the nearest {step:g}."
        )


def _fixed_values(assignments: list[str]) -> dict[str, float]:
    """Read the values of `--fix`, as in `scale=1`."""
    fixed = {}
    for assignment in assignments:
        name, _, value = assignment.partition("=")
        try:
            fixed[name.strip()] = float(value)
        except ValueError:
            raise InputError(
                f"a fixed parameter is written as in scale=1, not {assignment!r}"
            ) from None
    return fixed
