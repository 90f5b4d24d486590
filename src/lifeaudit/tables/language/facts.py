"""What a label says about the numbers that it stands by, and how two labels add up."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from lifeaudit.tables.transcript import ESTIMATE
from lifeaudit.tables.vocabulary import Kind

# The topics of facts. The true value of a parameter has the topic `value_of(parameter)`.
QUANTITY, PARAMETER, MODEL, DATA, METHOD = "quantity", "parameter", "model", "data", "method"
N, LEVEL, AT, FORMULA = "n", "level", "at", "formula"
SECOND = "second quantity"  # what the number in brackets is, as under Bias (MSE)
TRUE = "true value"  # of whichever parameter the number is about
HEADING = "heading"  # over a section, and not understood: it may be the name of a data set
SYMBOLS = "symbols"  # of several estimates in one cell, as a row "α, β" gives them
# These only head other labels.
LABEL, FIXED, COUNTER, RANK, ANYTHING = "label", "fixed", "counter", "rank", "anything"
# The headers of a table of tests, and the columns of fits that theirs are read like.
HYPOTHESIS, COMPARISON, DECISION = "hypothesis", "comparison", "decision"
READ_LIKE = {HYPOTHESIS: FIXED, COMPARISON: MODEL, DECISION: RANK}
WORDED = (MODEL, LABEL, FIXED, PARAMETER, METHOD, DATA, ANYTHING)

P_VALUE, INTERVAL = "p_value", "interval"
GENERAL = (ESTIMATE, INTERVAL)  # they give way to a closer name, as "Estimates" does to "SE"

Facts = Mapping[str, str | float]


def value_of(parameter: str) -> str:
    """Return the topic of a parameter's true value."""
    return f"{AT} {parameter}"


def is_true_value(topic: str) -> bool:
    """Say whether a topic is that of some parameter's true value."""
    return topic.startswith(value_of(""))


def true_values(facts: Facts) -> dict[str, float]:
    """Return the true values among some facts, by the names of their parameters."""
    return {
        topic.removeprefix(value_of("")): float(value)
        for topic, value in facts.items()
        if is_true_value(topic)
    }


@dataclass(frozen=True)
class Label:
    """The meaning of a header, a row's label or a section's heading, or of several together.

    "MSE(α)" has the facts {quantity: mse, parameter: α}. "Sample size" has none, but `heads` says
    that the cells below or beside it state n.
    """

    facts: Facts = field(default_factory=dict)
    heads: tuple[str, ...] = ()
    doubt: str = ""  # why its numbers can be given no meaning
    left_out: bool = False  # its numbers are ranks, or the user has said to ignore them

    @property
    def quantity(self) -> str:
        return str(self.facts.get(QUANTITY, ""))

    @property
    def is_specific(self) -> bool:
        """Whether it names a quantity, and more closely than "Estimates" does."""
        return self.quantity not in ("", *GENERAL)

    def stating(self, facts: Facts) -> "Label":
        """Return this label with some more facts, which replace those on the same topics."""
        return replace(self, facts={**self.facts, **facts})

    def doubted(self, reason: str) -> "Label":
        """Return this label with a reason why its numbers have no meaning, unless it has one."""
        return replace(self, doubt=self.doubt or reason)

    def without(self, *topics: str) -> "Label":
        """Return this label with no facts on these topics."""
        kept = {topic: value for topic, value in self.facts.items() if topic not in topics}
        return replace(self, facts=kept)


def _joint_quantity(first: str, second: str, kind: Kind) -> str | None:
    """Return what two names mean together, as K-S and p-value do, or None if they clash."""
    wants_argument = [name for name, topic in kind.arguments.items() if topic != LEVEL]
    if not first or not second or first == second:
        return first or second
    if first in (*GENERAL, *wants_argument):  # as "Quantiles" is over Q1
        return second
    if second in GENERAL:
        return first
    for statistic, other in ((first, second), (second, first)):
        if other == P_VALUE and statistic in kind.follows:
            return kind.follows[statistic]
        if other in kind.of_any_test and kind.is_test(statistic):  # as "df" is under "LR test"
            return kind.of_any_test[other].replace("#", statistic)
    return None


def clash(first: Label, second: Label, kind: Kind) -> str:
    """Return the two facts on which the labels contradict each other, or "" if they do not."""
    quantity = _joint_quantity(first.quantity, second.quantity, kind)
    if quantity is None:
        return f"{first.quantity} and {second.quantity}"
    for topic in sorted((first.facts.keys() & second.facts.keys()) - {QUANTITY}):
        if first.facts[topic] != second.facts[topic]:
            return f"{first.facts[topic]} and {second.facts[topic]}"
    parameter = first.facts.get(PARAMETER) or second.facts.get(PARAMETER)
    if parameter and quantity not in ("", *GENERAL) and not kind.has_parameter(quantity):
        return f"{quantity} and {parameter}"
    return ""


def overlaid(outer: Label, inner: Label, kind: Kind) -> Label:
    """Add two labels up. Where they differ the inner one, nearer to the number, holds."""
    facts = {**outer.facts, **inner.facts}
    if quantity := _joint_quantity(outer.quantity, inner.quantity, kind):
        facts[QUANTITY] = quantity
    return Label(facts, inner.heads, inner.doubt or outer.doubt, outer.left_out or inner.left_out)


def combined(outer: Label, inner: Label, kind: Kind) -> Label:
    """Add two labels up. If they contradict each other, neither is believed."""
    both = overlaid(outer, inner, kind)
    facts = clash(outer, inner, kind)
    return both.doubted(f"their labels say both {facts}") if facts else both
