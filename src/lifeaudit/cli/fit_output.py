"""Fits as tables: on the terminal, and in CSV and LaTeX files."""

from pathlib import Path
from typing import Any

import numpy as np

from lifeaudit.audit.cells import Table
from lifeaudit.cli.terminal import figure, interval, say, show_table
from lifeaudit.estimation.notes import NOT_FITTED
from lifeaudit.render import tables, text
from lifeaudit.render.layout import Style

Entry = dict[str, Any]  # a fit as it is in the JSON
Quantity = tuple[str, float, float, float, float]  # name, estimate, standard error, low, high
UNDETERMINED = "Some quantiles or survival probabilities differ between equally good fits."
GOODNESS = {
    "ks": "K-S",
    "p_value": "K-S p-value",
    "ks_p_exact": "K-S p, as if not fitted",
    "cvm": "W",
    "ad": "A",
    "cvm_star": "W*",
    "ad_star": "A*",
}


def _quantities(entry: Entry) -> list[Quantity]:
    """A parameter that runs off is given at its limit, and one that is not identified as NaN."""
    rows: list[Quantity] = []
    for name, value in entry["parameters"].items():
        shown = float(entry["limits"].get(name, np.nan if name in entry["unidentified"] else value))
        low, high = entry["intervals"][name]
        rows.append((name, shown, entry["standard_errors"][name], low, high))
    if cured := entry.get("cured"):
        value, error, low, high = cured.values()
        rows.append(("cured share", value, error, low, high))
    for x in entry.get("quantiles", []):
        rows.append((f"B{100 * x['p']:g} life", x["value"], np.nan, x["low"], x["high"]))
    for x in entry.get("survival", []):
        rows.append((f"S({x['time']:g})", x["value"], np.nan, x["low"], x["high"]))
    if test := entry.get("goodness_of_fit"):
        rows += [
            (name, test[key], np.nan, np.nan, np.nan)
            for key, name in GOODNESS.items()
            if key == "p_value" or not np.isnan(test[key])
        ]
    return rows


def _missing(entry: Entry, name: str) -> str:
    """The word for a quantity that has no value."""
    if name in entry["parameters"]:
        return "any" if name in entry["unidentified"] else "none"
    return "any" if UNDETERMINED in entry["notes"] and name not in GOODNESS.values() else "none"


def _two_places(value: float) -> str:
    return f"{value:z.2f}" if np.isfinite(value) else ""


def show(entries: list[Entry], level: float, not_fitted: dict[str, str]) -> None:
    groups = sorted({entry["group"] for entry in entries})
    for group in groups:
        members = [entry for entry in entries if entry["group"] == group]
        if group > 1:
            say(["", "Not a likelihood of the same observations as those above, so ranked apart:"])
        ranking, estimates = [], []
        for entry in members:
            criteria = (
                entry["loglik"],
                entry["aicc"],
                entry["aicc"] - members[0]["aicc"] if np.isfinite(entry["aicc"]) else np.nan,
                entry["bic"],
            )
            ranking.append([entry["model"], entry["status"], *map(_two_places, criteria)])
            for i, (name, value, error, low, high) in enumerate(_quantities(entry)):
                shown = "→ " * (name in entry["limits"]) + (figure(value) or _missing(entry, name))
                estimates.append(
                    [
                        "" if i else entry["model"],
                        name,
                        shown,
                        figure(error, 3),
                        interval(low, high),
                    ]
                )
        show_table(["model", "status", "log L", "AICc", "ΔAICc", "BIC"], ranking, left=(0, 1))
        show_table(
            ["model", "quantity", "estimate", "SE", f"{100 * level:g}% interval"],
            estimates,
            left=(0, 1),
        )
    if notes := _notes(entries) + _notes_on(not_fitted):
        print()
        say(notes, bullet="! ")


def _notes(entries: list[Entry]) -> list[str]:
    """Each note once, with the models that it is about."""
    about: dict[str, list[str]] = {}
    for entry in entries:
        for note in entry["notes"]:
            about.setdefault(note, []).append(entry["model"])
    return [
        note if len(models) == len(entries) else f"{', '.join(models)}: {note}"
        for note, models in about.items()
    ]


def _notes_on(not_fitted: dict[str, str]) -> list[str]:
    """Give a note for each model that was not fitted, from the reasons by model."""
    return [f"Not fitted: {reason}." for reason in not_fitted.values()]


def write(
    entries: list[Entry],
    level: float,
    source: str,
    csv: Path | None,
    latex: Path | None,
    not_fitted: dict[str, str],
) -> None:
    if csv:
        criteria = ("group", "n", "loglik", "aic", "aicc", "bic")
        header = [
            "model",
            "status",
            *criteria,
            "quantity",
            "estimate",
            "standard_error",
            "low",
            "high",
        ]
        rows = [
            [
                entry["model"],
                entry["status"],
                *(float(entry[x]) for x in criteria),
                text.csv_text(name),
                *numbers,
            ]
            for entry in entries
            for name, *numbers in _quantities(entry)
        ]
        rows += [[model, NOT_FITTED, *[""] * (len(header) - 2)] for model in not_fitted]
        csv.write_text(tables.csv_rows([header, *rows]), encoding="utf-8")
    if latex:
        groups = (
            [entry for entry in entries if entry["group"] == group]
            for group in sorted({x["group"] for x in entries})
        )
        latex.write_text(
            "\n".join(_latex(members, level, source, _notes_on(not_fitted)) for members in groups),
            encoding="utf-8",
        )


def _latex(entries: list[Entry], level: float, source: str, remarks: list[str]) -> str:
    rows: dict[str, dict[str, Any]] = {}
    for entry in entries:
        for i, (name, value, error, low, high) in enumerate(_quantities(entry)):
            first = {
                "model": entry["model"],
                "status": entry["status"],
                "log L": _two_places(entry["loglik"]),
                "AICc": _two_places(entry["aicc"]),
            }
            row = {
                key: "" if i else x.replace("-", "−") if key in ("log L", "AICc") else x
                for key, x in first.items()
            }
            rows[str(len(rows))] = row | {
                "quantity": name,
                "estimate": value,
                "SE": error,
                "lower": low,
                "upper": high,
            }
    caption = (
        f"Fits to {Path(source).name} (n = {entries[0]['n']}), with {100 * level:g}% intervals."
    )
    return tables.to_latex(
        Table.of(rows, _notes(entries) + remarks), Style(stub="", significant=4), caption
    )
