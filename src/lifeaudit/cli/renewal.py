"""`lifeaudit renewal`."""

from typing import Annotated, Any

import numpy as np
import typer

from lifeaudit.cli import options, terminal
from lifeaudit.cli.outputs import output_paths
from lifeaudit.errors import InputError, require_probability
from lifeaudit.renewal.estimators import estimate_renewal
from lifeaudit.renewal.result import ESTIMATORS, RenewalEstimates

EXAMPLES = """Examples:

lifeaudit renewal data/product_warranty.csv --at 12 --at 24 --probability 0.99

lifeaudit renewal data/device_failures.csv --at 120 --model gamma --plot renewal.png"""


@options.reads_lifetimes
def renewal_command(
    reader: options.Reader,
    file: options.File,
    times: Annotated[
        list[float],
        typer.Option(
            "--at",
            metavar="T",
            min=0,
            help="A time, in the data's unit. Repeatable.",
            show_default=False,
        ),
    ],
    model: Annotated[
        str, typer.Option(metavar="NAME", help="For the parametric estimate: a name or a formula.")
    ] = "weibull",
    level: options.Level = 0.95,
    resamples: Annotated[
        int, typer.Option(min=0, max=100_000, help="For the bootstrap bands; 0 gives none.")
    ] = 1000,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    plot: options.Plot = None,
    probability: Annotated[
        float, typer.Option(help="The probability with which the spares must suffice.")
    ] = 0.95,
) -> None:
    """Estimate the expected number of replacements by given times, and the spares needed."""
    (plot_path,) = output_paths([file], plot=plot)
    if not np.isfinite(times).all() or (plot and max(times) == 0):
        raise InputError("--at takes finite times, and --plot needs one above 0")
    require_probability(probability, "--probability")
    reading = reader.read(file)
    terminal.say(reading.describe(), aside=as_json)
    with terminal.progress("Resampling", resamples * (2 if plot else 1)) as advance:
        grids = [times, *([np.linspace(0, max(times), 241).tolist()] if plot else [])]
        found, *curves = (
            estimate_renewal(
                reading.sample,
                x,
                model,
                level=level,
                resamples=resamples,
                seed=seed,
                progress=advance,
            )
            for x in grids
        )
    rows, notes = _rows(found, probability), [*found.notes, *_count_notes(found)]
    if as_json:
        fit = {name: getattr(found.fit, name) for name in ("model", "status", "parameters")}
        renewals = [{"time": t, **row} for t, row in zip(times, rows, strict=True)]
        terminal.show_json(
            {
                "n": found.fit.n,
                "events": found.fit.events,
                "level": level,
                **fit,
                "renewals": renewals,
                "notes": notes,
                "read_as": reading.read_as,
                "warnings": reading.warnings,
                "probability": probability,
            }
        )
    else:
        titles = dict(
            zip(
                ESTIMATORS,
                (f"parametric ({found.fit.model})", "Kaplan-Meier", "asymptotic"),
                strict=True,
            )
        )
        lines = [
            [
                f"{t:g}",
                titles[name],
                terminal.figure(x["value"]) or "not determined",
                terminal.interval(x["low"], x["high"]),
                terminal.figure(x["std"], 4),
                "" if (n := x["spares"]) is None else str(n) if n < 1e12 else terminal.figure(n),
            ]
            for t, row in zip(times, rows, strict=True)
            for name, x in row.items()
        ]
        header = ["by time", "estimator", "replacements", f"{100 * level:g}% band", "std. dev."]
        terminal.show_table([*header, f"{100 * probability:g}% spares"], lines, left=(1,))
        print()
        terminal.say(notes, bullet="! ")
    if plot_path:
        from lifeaudit.cli.pictures import draw_renewal  # Matplotlib is slow to import

        draw_renewal(reading, curves[0], level, plot_path)


def _rows(found: RenewalEstimates, probability: float) -> list[dict[str, dict[str, Any]]]:
    """For each time and estimator, what the JSON holds."""

    def entry(name: str, j: int) -> dict[str, Any]:
        count = found.counts[name][j]
        return terminal.estimate_dict(getattr(found, name), j) | {
            "std": count.std() if count else np.nan,
            "spares": count.spares(probability) if count else None,
        }

    return [{name: entry(name, j) for name in ESTIMATORS} for j in range(len(found.times))]


def _count_notes(found: RenewalEstimates) -> list[str]:
    counts = [x for name in ("parametric", "kaplan_meier") for x in found.counts[name] if x]
    notes = [
        "The band is for the expected number of replacements. The standard deviation and the "
        "spares are for the actual number in one unit's place, if the estimated distribution is "
        "the true one."
    ]
    if approximate := [x.time for x in counts if not x.exact]:
        notes.append(f"From time {min(approximate):g} on, they may come from the normal limit.")
    return notes if counts else []
