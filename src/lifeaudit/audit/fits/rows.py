"""The transcript of a table of fits, as a row for each fit that it prints."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Self

from lifeaudit.audit.criteria import PRINTED_LIKELIHOODS
from lifeaudit.audit.fits.symbols import meanings_of
from lifeaudit.audit.record import ERROR_OF, GOODNESS_COLUMNS, Symbol
from lifeaudit.audit.wording import title
from lifeaudit.distributions.family import Role
from lifeaudit.distributions.registry import catalogue_name, find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.methods import METHODS, MLE
from lifeaudit.estimation.notes import listed
from lifeaudit.fitting import COX
from lifeaudit.reading.headers import fold
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.context import Context
from lifeaudit.tables.labels import bare_name, label_key, labelled, without_brackets
from lifeaudit.tables.symbols import bare, spelled
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR, UNNAMED, Number, Transcript

FITS = "fits"
PARAMETER_COUNT, SAMPLE_SIZE = "n_parameters", "sample_size"
TESTS = (*GOODNESS_COLUMNS, "ks_p", "cvm_p", "ad_p")
STATISTICS = (*PRINTED_LIKELIHOODS, *TESTS, PARAMETER_COUNT, SAMPLE_SIZE)
LOWER, UPPER = "lower", "upper"
OF_A_PARAMETER = (ESTIMATE, STANDARD_ERROR, LOWER, UPPER)
MAX_FITS = 200
_CITED = re.compile(r"\b(1[89]|20)\d\d\b")
_GREEK = "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi"
_SYMBOL_OR_INITIALS = re.compile(
    rf"((?i:{_GREEK}|chi|psi|omega|shape|scale|rate|location|tail|power|meanlog|sdlog)|[a-zA-Z]{{0,2}})"
    r"\d{0,2}|[A-Z][A-Za-z]?(-?[A-Z][a-z]?)+\d?"
)
_ALSO_TESTS = ("wald",)  # so only "Wald distribution" is the model
_REPEATED = re.compile(r" \(row \d+(, no\. \d+)?\)$")  # after a label that a table has twice


@dataclass(frozen=True)
class PaperRow:
    """One fit that a paper prints: a model by one method, on one data set."""

    name: str  # unique in its table
    label: str  # as printed
    model: str  # a catalogue name or a formula; empty if it is not to be refitted
    numbers: Sequence[Number] = ()
    fixed: Mapping[str, float] = field(default_factory=dict)
    method: str = MLE
    data: str = ""
    problem: str = ""  # why it has no model
    is_by_label: bool = False  # its model is only what its label seems to name
    own_data: bool = False  # its n need not be that of the other rows
    # A built-in source may say what its symbols mean, and how its log-likelihood differs from ours.
    symbols: Mapping[str, Symbol] = field(default_factory=dict)
    loglik_offset: float = 0.0


@dataclass(frozen=True)
class PrintedFits:
    """A printed table of fits. `unread` names the numbers that are in none of its rows."""

    transcript: Transcript
    rows: list[PaperRow]
    unread: list[str]

    @classmethod
    def of(cls, transcript: Transcript, models: Mapping[str, str]) -> Self:
        """Sort a transcript's numbers into rows. `models` gives the model of each label."""
        checkable = [number for number in transcript.understood if _is_checkable(number)]
        groups: dict[tuple[object, ...], list[Number]] = {}
        for number in checkable:
            fit = (number.model, number.formula, number.method or MLE, number.data)
            groups.setdefault((*fit, *sorted(number.at.items())), []).append(number)
        if len(groups) > MAX_FITS:
            raise InputError(f"has more than the limit of {MAX_FITS} models")
        several_data_sets = len({number.data for number in checkable}) > 1
        rows, unread = [], [*transcript.unread, *_beyond_us(transcript)]
        for numbers in groups.values():
            row = _row(numbers[0], models, several_data_sets)
            kept, doubts = _one_of_each(row.name, _with_positions(numbers))
            rows += [replace(row, numbers=kept)] if kept else []
            unread += doubts
        return cls(transcript, _with_unique_names(_without_look_alikes(rows, models)), unread)

    def panels(self, samples: Mapping[str, Sample]) -> list["Panel"]:
        """Split the rows by their data set, each part with its sample if that is among these."""
        names = list(dict.fromkeys(row.data for row in self.rows))
        if len(names) == 1 and len(samples) <= 1:
            sample = next(iter(samples.values()), None)
            return [
                Panel(names[0], [_unless_another_form(row, sample) for row in self.rows], sample)
            ]
        panels, problem = [], _unknown_data_problem([name for name in names if name not in samples])
        for name in names:
            sample = samples.get(name)
            rows = [_unless_another_form(row, sample) for row in self.rows if row.data == name]
            if name not in samples:
                rows = [replace(row, model="", problem=problem, own_data=True) for row in rows]
            panels.append(Panel(name, rows, sample))
        return panels


@dataclass(frozen=True)
class Panel:
    """The rows of a table that are of one data set, and so can be compared."""

    data: str
    rows: list[PaperRow]
    sample: Sample | None


def fit_number(number: Number, row: str, column: str, symbols: Collection[str]) -> Number:
    """Give a number the meaning of a column such as `α`, `se_α` or `aic`, in the labelled row."""
    symbol = column.removeprefix(ERROR_OF)
    if symbol in symbols:
        quantity = ESTIMATE if symbol == column else STANDARD_ERROR
        return replace(number, quantity=quantity, parameter=symbol, model=row)
    return replace(number, quantity=column, model=row) if column in STATISTICS else number


def without_estimates(transcript: Transcript, labels: Sequence[str]) -> Transcript:
    """Take the meaning from the estimates, errors and limits of the rows with these labels.

    Their likelihood and distances are the same in any parameters, and can still be judged. A
    p-value cannot: it moves far if it was computed from rounded estimates, which cannot be tried.
    """

    def is_left(number: Number) -> bool:
        label = _REPEATED.sub("", number.model)
        needs_estimates = number.quantity in OF_A_PARAMETER or re.search("_p(_|$)", number.quantity)
        return bool(needs_estimates and labelled(label, labels))

    if not any(map(is_left, transcript.numbers)):
        return transcript
    numbers = [
        replace(number, quantity="") if is_left(number) else number for number in transcript.numbers
    ]
    reason = f"The estimates and p-values of {listed(labels)} are left, for `other_parameters`."
    return replace(transcript, numbers=numbers, unread=[*transcript.unread, reason])


def model_named(label: str, models: Mapping[str, str]) -> str:
    """Find the model of a row's label: one of the paper's, or else the catalogue's of that name.

    Brackets after the name may list symbols, or cite. With words in them, as in "Weibull (with
    cure)", the label is that of another model.
    """
    label = _REPEATED.sub("", label)
    if name := _own_label(label, models):
        if not models[name]:
            raise InputError("no formula is given under `models`")
        return _checked(models[name])
    if label_key(label) in _ALSO_TESTS and bare_name(label) == without_brackets(label):
        raise InputError("the label may be the name of a test; give its model")
    plain = bare_name(label)
    spellings = [label]
    if "=" not in label and not _is_qualified(label):
        spellings += [plain, label_key(plain), re.sub(r"\s+", "_", plain)]
    for spelling in spellings:
        with suppress(InputError):
            name = catalogue_name(spelling)
            return _checked(name if name and name != spelling.lower() else spelling)
    if models:
        raise InputError(f"the label is not among the models given ({', '.join(models)})")
    if _is_qualified(label):
        raise InputError("the label is not wholly the name of a model; give its formula")
    return find_family(label).name  # which fails, with the nearest name


def _own_label(label: str, models: Mapping[str, str]) -> str | None:
    """Find a row's label among the paper's. Words in its brackets have to be there too."""
    if not _is_qualified(label):
        return labelled(label, models)
    letters = re.sub(r"[\W_]", "", fold(label))
    return next((name for name in models if re.sub(r"[\W_]", "", fold(name)) == letters), None)


def _is_qualified(label: str) -> bool:
    """Say whether a label ends in brackets that hold more than symbols, a citation or initials."""
    bracketed = re.search(r"\((.*)\)\W*$", label)
    if not bracketed or "=" in label[: bracketed.start()] or _CITED.search(bracketed[1]):
        return False
    parts = [spelled(bare(part)) for part in re.split(r"[,;]", bracketed[1])]
    return not all(map(_SYMBOL_OR_INITIALS.fullmatch, parts))


def context_for(
    models: Mapping[str, str],
    columns: Mapping[str, str] | None = None,
    data_sets: Mapping[str, str] | None = None,
) -> Context:
    """Tell the reader of a table of fits which labels are models, and what their parameters are."""

    def parameters_of(label: str) -> Sequence[str] | None:
        with suppress(InputError):
            return _parameters(model_named(label, models))
        return () if labelled(label, list(models)) else None

    parameters = dict.fromkeys(name for model in models.values() for name in _parameters(model))
    return Context(
        FITS, list(parameters), list(models), parameters_of, data_sets or {}, columns=columns or {}
    )


def _parameters(model: str) -> Sequence[str]:
    """List a model's parameters. Cox's has none of its own, nor has a model that is at fault."""
    with suppress(InputError):
        return find_family(model).names
    return ()


def _checked(model: str) -> str:
    """Return a model's name or formula, after making sure that there is such a model."""
    if fold(model) == COX:
        return COX
    find_family(model)
    return model


def _is_checkable(number: Number) -> bool:
    return number.quantity in (*OF_A_PARAMETER, *STATISTICS)


def _beyond_us(transcript: Transcript) -> list[str]:
    """Write a sentence on the quantities that were understood, but that we do not recompute."""
    quantities = [number.quantity for number in transcript.understood if not _is_checkable(number)]
    if not quantities:
        return []
    return [
        f"We do not recompute {listed([title(name) for name in dict.fromkeys(quantities)], 'or')}."
    ]


def _row(number: Number, models: Mapping[str, str], several_data_sets: bool) -> PaperRow:
    """Make the row that a number belongs to, as yet without any numbers."""
    is_sole_model = not (number.model or number.formula) and len(models) == 1
    label = next(iter(models)) if is_sole_model else number.model or number.formula or "The row"
    is_by_likelihood = number.method in ("", MLE)
    name = label if is_by_likelihood else f"{label}, {number.method}"
    if several_data_sets and number.data:
        name += f" [{number.data}]"
    row = PaperRow(
        name, _REPEATED.sub("", label), "", method=number.method or MLE, data=number.data
    )
    if row.method not in METHODS:
        problem = f"the method is {number.method}, which we do not compute"
        return replace(row, problem=problem)
    try:
        model = model_named(number.formula or row.label, models)
    except InputError as error:
        return replace(row, problem=str(error))
    is_given = bool(number.formula or _own_label(row.label, models))
    return replace(row, model=model, fixed=number.at, is_by_label=not is_given)


def _unless_another_form(row: PaperRow, sample: Sample | None) -> PaperRow:
    """Refit no row that is known only by its label, if it seems to have other parameters.

    One name serves several forms: a Beta with four estimates is not the catalogue's.
    """
    if not (row.is_by_label and sample) or sample.covariates or row.model in ("", COX):
        return row
    family = find_family(row.model)
    symbols = {number.parameter for number in row.numbers if number.quantity == ESTIMATE}
    free_count = len(set(family.names) - set(row.fixed))
    usual_counts = {free_count, len(family.names)}
    if family.index(Role.THRESHOLD) is not None:  # which papers seldom print
        usual_counts.add(free_count - 1)
    are_ours = all(meanings_of(symbol, row.model, family.names) for symbol in symbols)
    if are_ours or len(symbols) in usual_counts:
        return row
    problem = (
        f"the number of estimates is {len(symbols)}, where our {family.name} has "
        f"{len(family.names)}; give the paper's formula"
    )
    return replace(row, model="", problem=problem)


def _with_positions(numbers: list[Number]) -> list[Number]:
    """Name each estimate that has no symbol by its position, and its error after the same one."""
    estimates = [number for number in numbers if number.quantity == ESTIMATE]
    symbols = [
        number.parameter or f"{UNNAMED}{position}"
        for position, number in enumerate(estimates, start=1)
    ]
    errors = [number for number in numbers if number.quantity == STANDARD_ERROR]
    errors_pair_off = len(errors) == len(estimates) and not any(one.parameter for one in errors)
    in_turn = {ESTIMATE: iter(symbols)}
    if errors_pair_off:
        in_turn[STANDARD_ERROR] = iter(symbols)
    return [
        replace(number, parameter=next(in_turn[number.quantity]))
        if number.quantity in in_turn
        else number
        for number in numbers
    ]


def _one_of_each(row: str, numbers: list[Number]) -> tuple[list[Number], list[str]]:
    """Keep one number for each column of a row, and say why any column is left out."""
    columns: dict[tuple[str, str, float | None], list[Number]] = {}
    for number in numbers:
        symbol = number.parameter if number.quantity in OF_A_PARAMETER else ""
        columns.setdefault((number.quantity, symbol, number.level), []).append(number)
    kept, doubts = [], []
    for (quantity, symbol, _), same in columns.items():
        texts = list(dict.fromkeys(number.printed for number in same))
        if quantity in OF_A_PARAMETER and not symbol:
            what = "standard error" if quantity == STANDARD_ERROR else "limit"
            doubts.append(f"{row}: it is not said whose {what} {listed(texts, 'or')} is.")
        elif len(texts) > 1:
            what = f"{quantity} of {symbol}" if symbol else title(quantity)
            doubts.append(f"{row}: {listed(texts)} are each its {what}, so none is checked.")
        else:
            kept.append(same[0])
    return kept, doubts


def _without_look_alikes(rows: list[PaperRow], models: Mapping[str, str]) -> list[PaperRow]:
    """Refit no row that only its brackets tell from another, as with Gamma (M1) and Gamma (M2).

    The paper has two models there, and both would be taken for one. A label in `models` stays.
    """

    def fit_of(row: PaperRow) -> tuple[object, ...]:
        return label_key(row.label), row.model, row.method, row.data, *sorted(row.fixed.items())

    n_labels = Counter(fit for fit, _ in {(fit_of(row), row.label) for row in rows})

    def is_look_alike(row: PaperRow) -> bool:
        is_given = row.label in models or row.numbers[0].formula
        has_brackets = without_brackets(row.label) != row.label
        return bool(row.model) and has_brackets and not is_given and n_labels[fit_of(row)] > 1

    problem = "only brackets tell the label from another; give a model for each whole label"
    return [replace(row, model="", problem=problem) if is_look_alike(row) else row for row in rows]


def _with_unique_names(rows: list[PaperRow]) -> list[PaperRow]:
    """Number the rows that have the same name, as when they differ only in what they hold fixed."""
    counts = Counter(row.name for row in rows)
    return [
        row if counts[row.name] == 1 else replace(row, name=f"{row.name} (no. {position})")
        for position, row in enumerate(rows, start=1)
    ]


def _unknown_data_problem(headings: list[str]) -> str:
    """Say how to tell which data these headings of a table stand for."""
    entries = ", ".join(f"{heading}: NAME" for heading in headings if heading)
    if not entries:
        return "the table seems to be of several data sets, and does not say which this is"
    return (
        "the table seems to be of several data sets; name each in a study.yaml, as in "
        f"`data: {{{entries}}}`"
    )
