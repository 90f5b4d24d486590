"""Putting a number's facts in their final form, or saying what they lack."""

from lifeaudit.tables.language.facts import (
    LEVEL,
    P_VALUE,
    QUANTITY,
    SECOND,
    SYMBOLS,
    TRUE,
    N,
    value_of,
)
from lifeaudit.tables.layout.sheet import Sheet
from lifeaudit.tables.meaning.readings import Reading
from lifeaudit.tables.transcript import ESTIMATE
from lifeaudit.tables.vocabulary import Kind

LARGEST_SAMPLE = 10**12


def complete(sheet: Sheet, reading: Reading) -> None:
    """Give a number the name that its transcript has, as moment(2), or take its meaning away."""
    kind, facts = sheet.kind, reading.label.facts
    _add_argument(kind, reading)
    quantity, title = reading.label.quantity, reading.column.title
    if quantity == ESTIMATE:
        reading.state(QUANTITY, kind.estimate)
    elif quantity == P_VALUE:
        example = next(kind.follows[name] for name in kind.follows if kind.is_test(name))
        advice = f"`columns` can say, as in {{{title or 'p-value'}: {example}}}"
        reading.doubt(f"it is not clear which test the p-value is of; {advice}")
    elif not quantity and kind.lists_estimates:
        advice = f"`columns` can say, as in {{{title}: {kind.example}}}"
        reading.doubt(f"it is not said what they are; {advice}")
    elif not quantity:
        reading.doubt(f"it is not said what they are; give `show`, as in [{kind.example}]")

    if TRUE in facts and len(sheet.context.parameters) == 1:
        reading.state(value_of(sheet.context.parameters[0]), facts[TRUE])
    elif TRUE in facts:
        reading.doubt("it is not said which parameter the true value is of")
    if N in facts and not (float(facts[N]).is_integer() and 0 < float(facts[N]) < LARGEST_SAMPLE):
        reading.doubt(f"{facts[N]:g} is no sample size")
        reading.forget(N)
    if kind.arguments.get(quantity) != LEVEL:  # a heading "95%" is not about the bias below it
        reading.forget(LEVEL)
    elif not 0 < float(facts.get(LEVEL, 0.5)) < 1:
        reading.doubt(f"{facts[LEVEL]:g} is no confidence level")
    reading.forget(SECOND, SYMBOLS, TRUE)


def _add_argument(kind: Kind, reading: Reading) -> None:
    """Make quantile(0.1) of a quantile at u = 0.1. Under u alone stand quantiles too."""
    facts, quantity = reading.label.facts, reading.label.quantity
    given = [topic for topic in dict.fromkeys(kind.letters.values()) if topic in facts]
    if not quantity and len(given) == 1:
        quantity = kind.under_argument.get(given[0], "")
    needed = kind.arguments.get(quantity)
    if needed in given:
        reading.state(QUANTITY, f"{quantity}({facts[needed]:g})")
    elif needed not in (None, LEVEL):
        reading.doubt(f"it is not said at which {needed} the {quantity} is")
    if quantity and (needless := [topic for topic in given if topic != needed]):
        reading.doubt(f"their labels give a {needless[0]}, which {quantity} does not have")
