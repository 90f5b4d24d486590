"""From the transcript of a table of fits to its rows, and from their symbols to parameters."""

import pytest

import lifeaudit as la
from lifeaudit.audit.causes import Cause, SourceCause, causes_text, common_causes, parse_causes
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.fits.binding import bind
from lifeaudit.audit.fits.rows import PrintedFits
from lifeaudit.audit.fits.symbols import resolve
from lifeaudit.audit.record import Symbol
from lifeaudit.exhibits.schema import read_study
from lifeaudit.tables.transcript import Number, Transcript

MODELS = {"W": "weibull"}


def table_of(*numbers):
    return PrintedFits.of(Transcript(list(numbers)), MODELS)


def columns(row):
    return {column: number.printed for column, number in bind(row, None).numbers.items()}


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("beta_1", Symbol("β1")),
        ("log(beta_1)", Symbol("β1", log=True)),
        ("1/scale", Symbol("scale", -1)),
        ("rate", Symbol("scale", -1)),
        ("σ²", Symbol("σ", 2)),
        ("shape (σ)", Symbol("σ")),
        ("σ (shape)", Symbol("σ")),
        ("exp(σ)", None),
        ("τ", None),
    ],
)
def test_a_symbol_is_a_form_of_one_parameter(text, meaning):
    assert resolve(text, ["β1", "σ", "scale"]) == meaning


def test_bare_estimates_and_their_errors_take_the_order_of_the_label():
    printed = [("110.7", "estimate"), ("1.403", "estimate"), ("9.8", "se"), ("0.118", "se")]
    (row,) = table_of(*(Number(*pair, model="W(scale, shape)") for pair in printed)).rows
    expected = {"scale": "110.7", "shape": "1.403", "se_scale": "9.8", "se_shape": "0.118"}
    assert columns(row) == expected


def test_an_error_that_is_nobodys_is_listed_and_not_judged():
    estimates = [Number("1.4", "estimate", "shape"), Number("110", "estimate", "scale")]
    table = table_of(*estimates, Number("0.12", "se"))
    assert columns(table.rows[0]) == {"shape": "1.4", "scale": "110"}
    assert "whose standard error 0.12" in table.unread[0]


def test_two_numbers_for_one_column_are_both_listed():
    table = table_of(Number("808.9", "aic"), Number("813.5", "aic"), Number("0.2", "ks"))
    assert columns(table.rows[0]) == {"ks": "0.2"}
    assert "808.9 and 813.5" in table.unread[0]


def test_each_data_set_is_a_panel_and_an_unknown_one_is_not_refitted():
    numbers = [Number("1.0", "aic", model="W", data=name) for name in ("flood", "Data II")]
    flood = la.Sample([1, 2, 3])
    known, unknown = table_of(*numbers).panels({"flood": flood})
    assert (known.sample, known.rows[0].model) == (flood, "weibull")
    assert (unknown.sample, unknown.rows[0].model) == (None, "")
    assert "{Data II: NAME}" in unknown.rows[0].problem


def test_every_common_cause_has_its_wording():
    assert list(common_causes()) == list(Cause)


def test_causes_are_text_only_when_stored():
    causes = (SourceCause("stopped_optimiser"), Cause.BIAS_SIGN)
    cell = Cell(1.0, (Slip(None, 2.0).due_to(causes), Slip.hint("odd")), void=Cause.NO_KS)
    stored = cell.to_dict()
    assert [slip["cause"] for slip in stored["slips"]] == ["stopped_optimiser+bias_sign", ""]
    assert Cell.from_dict(stored) == cell
    assert list(map(type, parse_causes(causes_text(causes)))) == [SourceCause, Cause]


def models_of_labels(labels, models):
    numbers = [Number(f"21{place}.5", "aic", model=label) for place, label in enumerate(labels)]
    return [row.model for row in PrintedFits.of(Transcript(numbers), models).rows]


def test_rows_that_only_their_brackets_tell_apart_are_not_taken_for_one_model():
    labels = ["Gamma (m1)", "Gamma (m2)", "Weibull (m3)"]
    assert models_of_labels(labels, {}) == ["", "", "Weibull"]
    assert models_of_labels(labels[:2], {"Gamma (m1)": "gamma"}) == ["gamma", ""]


def test_the_word_model_after_a_label_changes_nothing():
    models = {"G": "gamma", "Weibull": "S = exp(-(b*x)^a)"}
    assert models_of_labels(["G model", "Weibull distribution"], models) == list(models.values())


def test_methods_gives_the_papers_names_for_estimators(tmp_path):
    (tmp_path / "t.csv").write_text("Method,shape,scale\nMV,1.41,110.7\nMQ,1.38,112.3\n")
    (tmp_path / "study.yaml").write_text(
        "models: {W: weibull}\n"
        "exhibits: {t: {kind: fits, printed: t.csv, methods: {MV: mle, MQ: ls}}}\n"
    )
    (table,) = read_study(tmp_path).printed_tables
    assert [number.method for number in table.transcript.numbers] == ["mle", "mle", "ls", "ls"]
