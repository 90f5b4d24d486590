"""One round trip: a random table is written, read back, and each number compared."""

import math
import random
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format
from lifeaudit.tables.context import Choice, Context
from made_up_tables.contents import KINDS, plant_unknown_word
from made_up_tables.formats import FORMATS
from made_up_tables.layouts import Table, lay_out
from made_up_tables.pdfs import as_pdf

SHARE_WITH_UNKNOWN_WORD = 0.15
OWN, NONE, WRONG, VANISHED = "its own meaning", "no meaning", "a wrong meaning", "vanished"
WITHHELD = "withheld"  # it is under an unknown word, so no meaning is the right one


@dataclass
class Case:
    name: str
    context: Context
    table: Table
    content: str | bytes
    suffix: str
    choice: Choice | None = None  # of the table, if the file is a whole paper


def _made_up(kind, seed):
    """Make a table. A seed gives the same one in every format."""
    rng = random.Random(f"{kind} {seed}")
    content = KINDS[kind](rng)
    if rng.random() < SHARE_WITH_UNKNOWN_WORD:
        plant_unknown_word(rng, content)
    return rng, content, lay_out(rng, content)


def make_case(kind, file_format, seed):
    """Make a table, in a file of its own."""
    rng, content, table = _made_up(kind, seed)
    write, suffix = FORMATS[file_format]
    return Case(f"{kind}, {file_format}, {seed}", content.context, table, write(rng, table), suffix)


def make_pdf_cases(style, seeds, folder, pdflatex="pdflatex"):
    """Make a table of each kind for each seed, all in one paper."""
    made = {f"{kind}, PDF, {seed}": _made_up(kind, seed) for seed in seeds for kind in KINDS}
    pdf = as_pdf([(rng, table) for rng, _, table in made.values()], style, folder, pdflatex)
    return [
        Case(f"{name}, {style}", content.context, table, pdf, ".pdf", Choice(str(number)))
        for number, (name, (_, content, table)) in enumerate(made.items(), start=1)
    ]


def round_trip(case, folder):
    """Count the outcomes of a table's numbers, and describe each that is wrong or has vanished."""
    from lifeaudit.tables.reader import read_table

    path = folder / f"table{case.suffix}"
    path.write_bytes(case.content.encode() if isinstance(case.content, str) else case.content)
    expected = {_digits(printed): facts for printed, facts in case.table.meanings.items()}
    try:
        transcript = read_table(path, Format(), case.context, case.choice)
    except InputError:  # the user is told that the whole table is not read
        return Counter(WITHHELD if "unknown" in facts else NONE for facts in expected.values()), []
    outcomes, faults = Counter(), []
    for number in transcript.numbers:
        facts = expected.pop(_digits(number.printed), None)
        if facts is None and not number.quantity:
            # It may be listed without a minus that could as well be a dash, or be a label's.
            facts = expected.pop(_digits("-" + number.printed.lstrip("-<>")), None)
            if facts is None:
                continue
        outcome = WRONG if facts is None else _outcome(number, facts)
        outcomes[outcome] += 1
        if outcome == WRONG:
            faults.append(f"{number.printed} is {facts}, but came back as {_stated(number)}")
    outcomes[VANISHED] += len(expected)
    faults += [f"{Decimal(digits)} vanished" for digits in expected]
    if len(transcript.understood) < len(transcript.numbers) and not transcript.unread:
        faults.append("numbers have no meaning, and nothing says why")
    return outcomes, faults


def _digits(printed):
    """Give a number's sign, digits and exponent, which differ for 0.07 and 0.070."""
    return Decimal(printed.lstrip("<>")).as_tuple()


def _stated(number):
    names = ("quantity", "parameter", "model", "data", "method", "n", "level")
    facts = {name: getattr(number, name) for name in names if getattr(number, name)}
    return facts | {f"at {name}": value for name, value in number.at.items()}


def _outcome(number, facts):
    stated = _stated(number)
    if "unknown" in facts:
        # A label kept whole, as an unknown method's is, is not mistaken for another.
        is_kept = any(facts["unknown"] in str(value) for value in stated.values())
        return WITHHELD if not number.quantity or is_kept else WRONG
    if not number.quantity:
        return NONE
    if facts["quantity"] in number.meanings:
        stated["quantity"] = facts["quantity"]
    if not all(_same(value, facts.get(name)) for name, value in stated.items()):
        return WRONG
    lacking = facts.keys() - stated.keys()
    # Without these a number would be judged under a default. Without any other it is only listed.
    if lacking & {"method", "level", "data"}:
        return WRONG
    return NONE if lacking else OWN


def _same(value, expected):
    if isinstance(value, float) and expected is not None:
        return math.isclose(value, expected, rel_tol=1e-8)
    return value == expected
