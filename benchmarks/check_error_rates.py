"""How often `check` flags a right number of a fit, finds a wrong one, and gives it a false cause.

The tables come from scipy_tables.py, and the figures are in docs/checking-fits.md. Run it as
`python benchmarks/check_error_rates.py [TABLES [SEED [KIND]]]`, with TABLES of each kind.
"""

import sys
from collections import Counter

import numpy as np
from scipy_tables import CRITERIA, KINDS, Key

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.check import check_fits
from lifeaudit.audit.fits.refit import refit
from lifeaudit.audit.fits.rows import PrintedFits
from lifeaudit.audit.grading import Size
from lifeaudit.audit.verdicts import Verdict
from lifeaudit.tables.transcript import Number, Transcript

# The range of each size of error: as a share of the number, and for a criterion in its own units.
SIZES = {
    "small": ((0.002, 0.02), (0.02, 0.2)),
    "medium": ((0.02, 0.1), (0.2, 2.0)),
    "large": ((0.1, 0.5), (2.0, 50.0)),
}


def as_text(quantity, value, style):
    digits, decimals = style
    return f"{value:.{decimals}f}" if quantity in CRITERIA else f"{value:#.{digits}g}".rstrip(".")


def as_printed(values, style):
    numbers = [
        Number(as_text(key.quantity, value, style), **key._asdict())
        for key, value in values.items()
    ]
    return PrintedFits.of(Transcript(numbers), {})


def moved(value, quantity, size, rng):
    """Move a number by an error of this size, each order of magnitude being as likely."""
    relative, absolute = SIZES[size]
    error = rng.choice([-1, 1]) * np.exp(
        rng.uniform(*np.log(absolute if quantity in CRITERIA else relative))
    )
    return value + error if quantity in CRITERIA else value * (1 + error)


def judgements(values, style, samples, refits=None):
    table = as_printed(values, style)
    cells = check_fits(table, samples, refits or refit(table, samples)).cells
    return {
        Key(*(getattr(cell.number, name) for name in Key._fields)): cell.judgement for cell in cells
    }


def count_right(counts, judgement):
    counts.update(
        right=1,
        unjudged=judgement.verdict == Verdict.UNVERIFIABLE,
        slight=judgement.size == Size.SLIGHT,
        material=judgement.size == Size.MATERIAL,
    )


def count_wrong(counts, judgement, size, data_were_rounded):
    """Where the data were rounded after the fit, that cause is true, and hides the error."""
    is_excused = judgement.due_to(Cause.ROUNDED_DATA)
    has_false_cause = judgement.verdict == Verdict.EXPLAINED and not (
        is_excused and data_were_rounded
    )
    counts[size] += 1
    counts[f"{size} found"] += judgement.is_discrepancy and not is_excused
    counts[f"{size} material"] += judgement.size == Size.MATERIAL
    counts.update(flagged=judgement.is_discrepancy, false_causes=has_false_cause)
    if has_false_cause:
        counts[f"as {judgement.cause}, {judgement.strength}"] += 1


def measure(kind, tables=50, seed=4):
    """Check each table as it is, and then once for each size with one number of every row moved."""
    rng, counts = np.random.default_rng(seed), Counter()
    for _ in range(tables):
        sample, values = KINDS[kind](rng)
        style, samples = (int(rng.integers(3, 7)), int(rng.integers(1, 5))), {"": sample}
        refits = refit(as_printed(values, style), samples)
        for judgement in judgements(values, style, samples, refits).values():
            count_right(counts, judgement)
        rows = {}
        for key in values:
            rows.setdefault((key.model, key.method), []).append(key)
        for size in SIZES:
            chosen = [keys[rng.integers(len(keys))] for keys in rows.values()]
            wrong = values | {key: moved(values[key], key.quantity, size, rng) for key in chosen}
            # A moved standard error can call for the expected information, so all is fitted anew.
            for key, judgement in judgements(wrong, style, samples).items():
                if key in chosen:
                    count_wrong(counts, judgement, size, kind == "rounded data")
                else:
                    count_right(counts, judgement)
    return counts


def line(kind, counts):
    def share(part, whole, decimals=2):
        return f"{counts[part] / counts[whole]:.{decimals}%}"

    found = [
        f"{share(f'{size} found', size, 0)} ({share(f'{size} material', size, 0)})"
        for size in SIZES
    ]
    right = [share(part, "right") for part in ("unjudged", "slight", "material")]
    errors = f"{sum(counts[size] for size in SIZES):,}"
    cells = [kind, f"{counts['right']:,}", *right, errors, *found, share("false_causes", "flagged")]
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    header = ["tables", "right", "unjudged", "slight", "material", "errors", *SIZES, "false causes"]
    print(f"| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    by_kind = {}
    for kind in sys.argv[3:] or KINDS:
        by_kind[kind] = measure(kind, *map(int, sys.argv[1:3]))
        print(line(kind, by_kind[kind]), flush=True)
    print(line("all", sum(by_kind.values(), Counter())))
    for kind, counts in by_kind.items():
        print(kind, {cause: count for cause, count in counts.items() if cause.startswith("as ")})
