"""The mistakes in a study that show only once its models are built and its files are read."""

from collections.abc import Iterable

from lifeaudit.exhibits.files import read_with
from lifeaudit.exhibits.formulas import read_printed as read_formula
from lifeaudit.exhibits.study import Study
from lifeaudit.reading.reader import Reading


def read_data(study: Study, names: Iterable[str]) -> dict[str, Reading]:
    """Read some of a study's data files, and blame a bad one on its line of study.yaml."""
    readings = {}
    for name in names:
        with study.node["data"][name].blamed():
            readings[name] = read_with(study.files[name].path, study.files[name].options)
    return readings


def validate(study: Study) -> None:
    """Refuse a user's study that `replicate` could not finish."""
    readings = read_data(study, study.data)
    for label, model in study.models.items():
        study.require_model(study.node["models"][label], model, allow_cox=True)
    validate_formulas(study)
    for exhibit in study.exhibits.values():
        exhibit.validate()
        for name in exhibit.datasets:
            exhibit.validate_sample(readings[name].sample)


def validate_formulas(study: Study) -> None:
    """Refuse an equation whose model cannot be built."""
    for equation in study.formulas.values():
        study.require_model(equation.node["model"], equation.model)
        with equation.node["printed"].blamed():
            read_formula(equation.model, equation.printed)
