"""The mistakes in a study that show only once its models are built and its files are read."""

from collections.abc import Iterable

from lifeaudit.errors import InputError
from lifeaudit.exhibits.files import read_with
from lifeaudit.exhibits.formulas import read_printed
from lifeaudit.exhibits.study import Study
from lifeaudit.reading.reader import Reading


def read_data(study: Study, names: Iterable[str]) -> dict[str, Reading]:
    """Read some of a study's data files, and blame a bad one on its line of study.yaml."""
    readings = {}
    for name in names:
        with study.node["data"][name].blamed():
            readings[name] = read_with(study.files[name].path, study.reading_options(name))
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
    _require_something_to_do(study)


def validate_formulas(study: Study) -> None:
    """Refuse an equation whose model cannot be built. One that cannot be read stops nothing."""
    for equation in study.formulas.values():
        study.require_model(equation.node["model"], equation.model)


def _require_something_to_do(study: Study) -> None:
    """Refuse a study that has only tables and equations that cannot be read, naming the first."""
    if any(exhibit.has_output for exhibit in study.exhibits.values()):
        return
    problems = [
        table.node["printed"].error(" ".join(table.selection.unread))
        for table in study.printed_tables
    ]
    for equation in study.formulas.values():
        try:
            read_printed(equation.model, equation.printed)
        except InputError as error:
            problems.append(equation.node["printed"].error(str(error)))
        else:
            return
    raise problems[0]
