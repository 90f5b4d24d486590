"""The audit of one paper, as a page that needs no other file."""

import re
from html import escape
from typing import Any

from lifeaudit.audit.causes import causes_of
from lifeaudit.audit.verdicts import DISCREPANCIES, VERDICTS
from lifeaudit.audit.wording import like, title
from lifeaudit.render import text
from lifeaudit.render.check_layout import printed_layout
from lifeaudit.render.environment import html_environment


def page(check: Any) -> str:
    """Write the whole page for a `lifeaudit.checking.Check`."""
    from lifeaudit.render.check_plots import fitted_curves  # Matplotlib is slow to import

    figures = {key: fitted_curves(table) for key, table in check.tables.items()}
    return _render("check.html", check, figures=figures)


def fragment(check: Any) -> str:
    """Write the findings and the tables for a notebook, with styles that touch nothing else."""
    return _render("check_fragment.html", check)


def _render(template: str, check: Any, **more: Any) -> str:
    cells = [cell for table in check.tables.values() for cell in table.cells]
    return (
        html_environment()
        .get_template(template)
        .render(
            check=check,
            layouts={key: printed_layout(table) for key, table in check.tables.items()},
            causes=causes_of(cell.judgement.cause for cell in cells),
            verdicts=VERDICTS,
            discrepancies=DISCREPANCIES,
            like=like,
            title=title,
            number=text.number,
            typeset=_typeset,
            **more,
        )
    )


def _typeset(cell_text: str) -> str:
    """Write a cell as HTML, with ^{6} raised and _{1} lowered. All else stays text."""
    html = re.sub(r"\^\{([^{}]*)\}", r"<sup>\1</sup>", escape(cell_text))
    return re.sub(r"_\{([^{}]*)\}", r"<sub>\1</sub>", html)
