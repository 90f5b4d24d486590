"""The kind `tests`: likelihood-ratio tests of nested models, and Vuong's tests of others."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from lifeaudit.audit.cells import Table
from lifeaudit.audit.model_tests.findings import check_tests
from lifeaudit.audit.model_tests.fitting import PairFits
from lifeaudit.audit.model_tests.lines import PrintedTest
from lifeaudit.audit.model_tests.pairs import Pair, Pairing
from lifeaudit.audit.model_tests.values import (
    CRITICAL_VALUE,
    DF,
    EITHER,
    LR,
    QUANTITIES,
    VUONG,
    Tested,
    chi_square,
)
from lifeaudit.audit.results import OwnEvidence, no_evidence
from lifeaudit.errors import InputError
from lifeaudit.estimation.notes import listed
from lifeaudit.exhibits.data_sets import DataSets
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import TABLE_KEYS, Auditable, Audited, Computed
from lifeaudit.exhibits.fitting import request_pairs
from lifeaudit.exhibits.nodes import Node, nearest
from lifeaudit.exhibits.selection import Selection, select
from lifeaudit.render.labels import label
from lifeaudit.render.layout import Style
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.context import Context
from lifeaudit.tables.reader import read_table
from lifeaudit.tables.transcript import Number, Transcript

KIND = "tests"  # in the vocabulary
TEST, P_VALUE = "test", "p_value"
USUAL = (TEST, EITHER, DF, P_VALUE)
COLUMNS = (*USUAL, CRITICAL_VALUE)
MAX_TESTS = 200
_TEST_NAMES = {LR: "LR", VUONG: "Vuong"}

Case = tuple[str, Pair]  # a data set, and the models that are compared on it


class ModelTests(Auditable):
    """A row for each entry of `against`, which `model` is tested against."""

    keys = ("data", "model", "models", "against", "printed", *TABLE_KEYS)

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.data = DataSets(node["data"], study)
        listed_models = study.listed_models(node["models"])
        self.models = (study.printable_models if self.printed else study.models) | listed_models
        self.main = node["model"].formula()
        if self.main:
            self.models.setdefault(self.main, self.main)
        self.rivals = list(listed_models or study.models)
        if not (self.main or self.printed):
            self.main = next(iter(self.rivals), "")
        if self.printed and node["against"]:
            raise node["against"].error("has no use beside `printed`, which sets the rows")
        if not (self.printed or node["against"] or set(self.rivals) - {self.main}):
            raise node.error("needs `against`, as in [weibull, 'a = 1'], or a second model")
        self.pairing = Pairing(self.models, self.main)

    @property
    def datasets(self) -> list[str]:
        return self.data.names

    @property
    def models_used(self) -> dict[str, str]:
        pairs = (pair for _, pair in self._cases)
        return {name: model for pair in pairs for name, model in zip(*pair[:2], strict=True)}

    def default_caption(self) -> str:
        return f"Tests between models fitted to {self.data.in_words}."

    def default_style(self) -> Style:
        return replace(super().default_style(), stub="models", plain_rows=True, significant=4)

    def validate(self) -> None:
        if self.main and not (self.printed and self.main in self.study.untyped):
            self.study.require_model(self.node["model"], self.models[self.main])
        if self.printed:  # where a row whose model is at fault stops nothing
            return
        for model in self.models.values():
            self.study.require_model(self.node["models"], model)
        for header in self.node["show"].items():
            if self.our_name(header.text()) not in COLUMNS:
                hint = nearest(header.text(), COLUMNS, "columns")
                raise header.error(f"{header.text()!r} is not known; {hint}")
        self._own_pairs()

    def validate_sample(self, sample: Sample) -> None:
        if not sample.events:
            raise self.node["data"].error("has no failures, so nothing can be fitted")
        if sample.covariates and not self.printed:
            raise self.node["data"].error("has covariates, and this kind tests no regressions")

    @cached_property
    def _cases(self) -> list[Case]:
        """The pairs to be fitted, each with its data set."""
        if self.printed:
            return list(dict.fromkeys(map(self._case_of, self.selection.numbers)))
        return [(name, pair) for name in self.datasets for pair in self._own_pairs()]

    def fits_wanted(self) -> dict[str, dict[str, Any]]:
        return {self.key: request_pairs(self._cases)}

    def _tested(self, computed: Computed) -> dict[Case, Tested]:
        stored = map(PairFits.from_dict, computed.fits[self.key])
        return {
            case: Tested(fits, computed.sample(case[0]))
            for case, fits in zip(self._cases, stored, strict=True)
        }

    def _row_names(self) -> dict[Case, str]:
        """Name each test by its models, and by its restriction and data if others need that."""
        headings = {name: heading for heading, name in self.data.headings.items()}
        several_data_sets = len({data for data, _ in self._cases}) > 1
        namesakes = Counter((data, pair.name) for data, pair in self._cases)
        names = {}
        for data, pair in self._cases:
            name = pair.name
            if namesakes[data, name] > 1 and pair.held:
                name += f" ({pair.restriction})"
            names[data, pair] = f"{name} [{headings[data]}]" if several_data_sets else name
        return names

    # Our own table.

    def _own_pairs(self) -> list[Pair]:
        """Read `against`, which is by default every other model."""
        if not self.node["against"]:
            with self.node.blamed():
                return [self.pairing.pair([rival]) for rival in self.rivals if rival != self.main]
        pairs = []
        for entry in self.node["against"].items():
            text = entry.formula()
            with entry.blamed():
                pairs.append(self.pairing.pair([text]))
        return list(dict.fromkeys(pairs))

    def table(self, computed: Computed) -> Table:
        names, tested = self._row_names(), self._tested(computed)
        columns = {header: self.our_name(header) for header in self.show or USUAL}
        rows = {}
        for case, name in names.items():
            values = _results(tested[case])
            rows[name] = {
                header: values[ours] for header, ours in columns.items() if ours in values
            }
            rows[name] = rows[name] or dict.fromkeys(columns, np.nan)
        sentences = _explanations({name: tested[case] for case, name in names.items()})
        problems = [
            f"{names[case]}: {one.fits.problem}."
            for case, one in tested.items()
            if one.fits.problem
        ]
        return Table.of(rows, [" ".join(sentences)] if sentences else [], " ".join(problems))

    # The paper's table.

    def read_transcript(self) -> Transcript:
        assert self.printed

        def parameters_of(text: str) -> Sequence[str] | None:
            return None if self.pairing.hypotheses(text) in (None, ([], {})) else ()

        context = Context(
            KIND,
            parameters_of=parameters_of,
            data_sets=self.data.for_reader,
            columns=self.columns,
            show=self.show or [EITHER],  # as when only the caption says what the numbers are
        )
        transcript = read_table(self.printed.path, self.printed.form, context, self.printed.choice)
        tests = {(number.model, number.formula, number.data) for number in transcript.understood}
        if len(tests) > MAX_TESTS:
            raise InputError(f"{self.printed.path}: has more than the limit of {MAX_TESTS} tests")
        return self.data.named_in(transcript)

    def _case_of(self, number: Number) -> Case:
        if number.method not in ("", "mle"):
            raise InputError(f"their method is {number.method}, and not maximum likelihood")
        pair = self.pairing.pair([number.model, number.formula], number.at)
        return self.data.name_of(number), pair

    def judgeable(self, transcript: Transcript) -> Selection:
        def identify(number: Number) -> tuple[str, Case]:
            if number.quantity not in QUANTITIES:
                raise InputError(f"we do not compute {number.quantity} of a test")
            return number.quantity, self._case_of(number)

        return select(transcript, identify)

    def audit(
        self, transcript: Transcript, computed: Computed, own: OwnEvidence = no_evidence
    ) -> Audited:
        numbers, unread = self.judgeable(transcript)
        names, tested = self._row_names(), self._tested(computed)
        by_case: dict[Case, list[Number]] = {}
        for number in numbers:
            by_case.setdefault(self._case_of(number), []).append(number)
        printed = [
            PrintedTest(names[case], case[1], of_case, tested[case])
            for case, of_case in by_case.items()
        ]
        check = check_tests(replace(transcript, unread=unread), printed, label)
        rows: dict[str, dict[str, float]] = {}
        for cell in check.cells:
            rows.setdefault(cell.row, {})[cell.column] = cell.judgement.recomputed
        return Audited(Table.of(rows, check.notes), check)


def _results(tested: Tested) -> dict[str, float | str]:
    """Compute a row of our own table, by the usual conventions. A count is text."""
    if tested.fits.problem:
        return {}
    test = LR if tested.is_nested else VUONG
    results: dict[str, float | str] = {TEST: _TEST_NAMES[test]}
    for column, quantity in {
        EITHER: test,
        P_VALUE: f"{test}_p",
        CRITICAL_VALUE: CRITICAL_VALUE,
    }.items():
        options = tested.options(quantity, test)
        results[column] = options[0].value if options else np.nan
    return results | {DF: str(tested.fits.df)} if tested.is_nested else results


def _explanations(rows: dict[str, Tested]) -> list[str]:
    """Say what the statistics are, and where their usual distributions do not hold."""
    fitted = {name: tested for name, tested in rows.items() if not tested.fits.problem}
    sentences = []
    if any(tested.is_nested for tested in fitted.values()):
        sentences.append("LR is twice the gain in log-likelihood, referred to χ².")
    if not all(tested.is_nested for tested in fitted.values()):
        sentences.append(
            "Vuong's test is used where neither model was found to contain the other. It is "
            "two-sided and uncorrected, and a positive statistic favours the first model."
        )
    mixed = [
        f"{chi_square(tested.fits.df, on_boundary=True)(tested.likelihood_ratio):.3g} for {name}"
        for name, tested in fitted.items()
        if tested.fits.on_boundary
    ]
    if mixed:
        sentences.append(
            "χ² does not hold where the smaller model lies on the boundary of the larger. The "
            f"50:50 mixture, which is for one such parameter, has p = {listed(mixed)}."
        )
    irregular = [
        name
        for name, tested in fitted.items()
        if any(side.unidentified or side.is_in_a_limit for side in tested.fits.sides)
    ]
    if irregular:
        sentences.append(
            f"In {listed(irregular)} a fit is at a limit or not identified, so p is only rough."
        )
    return sentences
