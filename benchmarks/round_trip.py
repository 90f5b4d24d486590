"""How many numbers of random tables come back from the reader with their own meaning.

python benchmarks/round_trip.py [--tables 300] [--first 1000] [--faults 3] [--features]
python benchmarks/round_trip.py --format PDF --tables 30
"""

import argparse
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "tables"))

from made_up_tables.contents import KINDS
from made_up_tables.formats import FORMATS
from made_up_tables.pdfs import STYLES
from made_up_tables.trips import (
    NONE,
    OWN,
    VANISHED,
    WITHHELD,
    WRONG,
    Case,
    make_case,
    make_pdf_cases,
    round_trip,
)

SEEDS_IN_A_PAPER = 15


def line(name: str, outcomes: Counter) -> str:
    """The share is of the numbers that have a meaning to come back with."""
    share = outcomes[OWN] / max(outcomes.total() - outcomes[WITHHELD], 1)
    counts = (outcomes[outcome] for outcome in (NONE, WITHHELD, WRONG, VANISHED))
    return f"| {name} | {outcomes.total():,} | {share:.1%} | {' | '.join(map(str, counts))} |"


def cases(only: str | None, seeds: range, folder: Path) -> Iterator[tuple[str, Case]]:
    """Yield each table with the name of its line. PDFs are made only when they are asked for."""
    if only == "PDF":
        for style in STYLES:
            for some in range(0, len(seeds), SEEDS_IN_A_PAPER):
                in_paper = make_pdf_cases(style, seeds[some : some + SEEDS_IN_A_PAPER], folder)
                yield from ((style, case) for case in in_paper)
        return
    for kind in KINDS:
        for file_format in [only] if only else FORMATS:
            for seed in seeds:
                yield f"{kind}, {file_format}", make_case(kind, file_format, seed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=300, help="of each kind in each format")
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    parser.add_argument("--faults", type=int, default=3, help="how many faulty tables to print")
    parser.add_argument("--features", action="store_true", help="also by feature of the layout")
    parser.add_argument("--format", choices=[*FORMATS, "PDF"], help="only this one")
    options = parser.parse_args()

    totals: defaultdict[str, Counter] = defaultdict(Counter)
    by_feature: defaultdict[str, Counter] = defaultdict(Counter)
    faulty = []
    with tempfile.TemporaryDirectory() as folder:
        seeds = range(options.first, options.first + options.tables)
        for name, case in cases(options.format, seeds, Path(folder)):
            outcomes, faults = round_trip(case, Path(folder))
            totals[name] += outcomes
            for feature in case.table.features:
                by_feature[feature] += outcomes
            if faults:
                faulty.append((case, faults))

    print("| tables | numbers | own meaning | none | under an unknown word | wrong | vanished |")
    print("| --- " * 7 + "|")
    for name, outcomes in totals.items():
        print(line(name, outcomes))
    print(line("all", sum(totals.values(), Counter())))
    if options.features:
        for name, outcomes in sorted(by_feature.items()):
            print(line(name, outcomes))
    print(f"\n{len(faulty)} tables have a fault.")
    for case, faults in sorted(faulty, key=lambda one: len(one[0].content))[: options.faults]:
        print(f"\n{case.name}\n{case.choice or case.content}", *faults[:3], sep="\n")


if __name__ == "__main__":
    main()
