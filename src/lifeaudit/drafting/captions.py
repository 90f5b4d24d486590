"""What a table's caption says: its kind, its true values, its replications and its quantities."""

import re
from collections import Counter
from collections.abc import Collection

from lifeaudit.exhibits.incomplete import SYMBOL
from lifeaudit.tables.symbols import bare
from lifeaudit.tables.vocabulary import quantities_named

LONGEST_NAME = 4  # words, as in "root mean squared error"
FEWEST_REPLICATIONS, MOST_REPLICATIONS = 100, 10_000_000

_CUES = {
    "simulation": r"simula|monte.carlo|\bbias|\br?mses?\b|mean.squared?.error|coverage|vi[eé]s"
    r"|quadr[aá]tico|average (ml)?e|true value",
    "tests": r"\blrt?\b|likelihood.ratio|v[ou]{2}ng",
    "summary": r"descri\w*ive|descritiv|summary (statistic|measure)|statistical summary"
    r"|summary of the \w* ?data|(statistics|measures) (of|for) the \w* ?data",
    "properties": r"moments|skewness|kurtosis|quantile|quartile|mean,? (and )?variance|entrop",
    "fits": r"estimat|\bmles?\b|goodness|\bfit|criteri|\b[ab]ic\b|likelihood|ader[eê]ncia|ajust"
    r"|comparison",
}
# With these, a table's numbers are not those of a plain fit, or of a plain simulation.
_BEYOND_US = re.compile(
    r"(?i)regress\w*|covariates?|truncat\w*|ranked.set"
    r"|record values|stress.strength|bivariate|outliers?|contaminat\w*"
)
_NOT_PLAIN = re.compile(r"(?i)bootstrap|jackknife|corrected|bayes|posterior|regress|covariate")
_RESCALED = re.compile(
    r"(?i)(?:[×*]|\bx|\btimes)\s?10|10\s?(?:\^|×)|multiplied|\bin (?:%|per.?cent)"
)
_OF_RANKS = re.compile(r"(?i)^\W*(?:overall|partial|performance geral|rank|sum of)")
_OF_A_MEASURE = re.compile(r"(?i)integrated|\bnorm\b|ratio|efficienc|overall|\brank|\bsum\b|total")
_VALUE = r"[-−]?\d{1,9}(?:[.,]\d{1,9})?(?:/[1-9]\d?)?"
# A value is not taken if others follow it, as in α = 1, 2, 3, or if it is part of a formula.
_WHOLE = r"(?![\w/^(:]|[.,]\d|\s?(?:[,;]|and|or|to|e)\s?[-−]?\d|\s?[-+×*]\s?\d|,?\s?(?:…|\.\.))"
_CHAIN = re.compile(rf"((?:{SYMBOL}\s?=\s?){{1,10}})({_VALUE})({_WHOLE})?")
_TUPLES = re.compile(r"\(([^()=]+)\)\s?=\s?\(([^()=]+)\)(?!\s?(?:,|and)\s?\()")
_MODEL = re.compile(
    r"\b(?:of|for|from|under)(?: the| an?)? "
    r"((?:(?!(?:of|for|the|from) )[\w–-]{1,30} ){0,3}?[\w–-]{1,30})"
    r"\s?(?:\([^()]*\))? (?:distribution|model)\b"
)
_ANY_MODEL = re.compile(r"(?i)\b(?:the|proposed|new|our|this|each|fitted|indicated|true)\b")
_MANY = r"(\d{1,3}(?:[, .]\s?000)+|\d{3,8})"
_REPLICATIONS = re.compile(
    rf"(?i){_MANY}\s(?:monte.carlo\s|simulated\s|independent\s)?(?:repl|repet|iterations|runs"
    rf"|simulations|samples|réplicas)|(?:replications|repetitions)\W+(?:\w\s?=\s?)?{_MANY}"
)


def kinds_suggested(caption: str) -> list[str]:
    """List the kinds that a caption's words point to, the most telling first."""
    return [kind for kind, cue in _CUES.items() if re.search(cue, caption, re.IGNORECASE)]


def is_of_ranks(caption: str) -> bool:
    """Tell whether a table only ranks estimators, whose names may be those of statistics too."""
    return bool(_OF_RANKS.search(caption))


def beyond_us(caption: str, names_methods: bool) -> str:
    """Give the word by which a simulation is one that we cannot repeat, such as "regression".

    If the table `names_methods`, its Bayesian columns are known by their labels, and harm no other.
    """
    match = _BEYOND_US.search(caption)
    if not (match or names_methods):
        match = re.search(r"(?i)bayes\w*|posterior", caption)
    return match[0] if match else ""


def is_rescaled(caption: str, quantities: Collection[str]) -> bool:
    """Tell whether a caption gives some `quantities` a factor, as "MSE (×100)" does."""
    calls_relative = re.search(r"(?i)relative\s(?:bias|r?mse|root|mean.sq)", caption)
    is_labelled_so = any("relative" in name for name in quantities)
    return bool(_RESCALED.search(caption) or (calls_relative and not is_labelled_so))


def may_be_other_estimates(caption: str) -> bool:
    """Tell whether a table of fits may be by a method that its rows do not name."""
    return bool(_NOT_PLAIN.search(caption))


def model_stated(caption: str) -> str:
    """Give the model that a caption names: "Bias for the GE(a, b) distribution" gives GE."""
    match = _MODEL.search(caption)
    is_a_name = match and not _ANY_MODEL.search(match[1])
    return match[1] if match and is_a_name else ""


def values_stated(caption: str) -> dict[str, str]:
    """Give each symbol that has one value: "α = β = 1 and n = 20, 50" gives α and β."""
    stated: list[tuple[str, str | None]] = []
    for chain in _CHAIN.finditer(caption):
        value = chain[2] if chain[3] is not None else None
        stated += [(bare(name), value) for name in chain[1].split("=")[:-1]]
    for tuples in _TUPLES.finditer(caption):
        names, values = (re.split(r"[,;]", side.replace(" ", "")) for side in tuples.groups())
        are_symbols = all(re.fullmatch(SYMBOL, name) for name in names)
        are_values = all(re.fullmatch(_VALUE, value) for value in values)
        if are_symbols and are_values and len(names) == len(values):
            stated += zip(map(bare, names), values, strict=True)
    counts = Counter(name for name, _ in set(stated))
    return {
        name: value.replace("−", "-").replace(",", ".")
        for name, value in stated
        if value and counts[name] == 1
    }


def replications_stated(caption: str) -> int | None:
    """Give the number of replications: "from 10,000 Monte Carlo samples" gives 10000."""
    match = _REPLICATIONS.search(caption)
    count = int(re.sub(r"\D", "", match[1] or match[2])) if match else 0
    return count if FEWEST_REPLICATIONS <= count <= MOST_REPLICATIONS else None


def measures_named(caption: str) -> list[str]:
    """List the measures of a simulation: "Bias (root mean-squared error)" gives [bias, rmse]."""
    if _OF_A_MEASURE.search(caption):
        return []
    words, measures = re.findall(r"[^\W\d]+", caption), []
    while words:
        count, meanings = 1, []
        for length in range(min(LONGEST_NAME, len(words)), 0, -1):
            phrase = " ".join(words[:length])
            if len(phrase) > 2 and (meanings := quantities_named(phrase, "simulation")):
                count = length
                break
        words = words[count:]
        # In "average root mean squared error", the first word is no measure of its own.
        qualifies_next = meanings == ["mean"] and words[:1] in (
            ["root"],
            ["relative"],
            ["absolute"],
        )
        if meanings and meanings[0] != "estimate" and not qualifies_next:
            measures.append(meanings[0])
    return list(dict.fromkeys(measures))
