"""A PDF that cannot be read is refused, with the reason."""

import zlib

import pytest
from made_up_tables.drawn import pdf, picture, ruled, stream, text

from lifeaudit.errors import InputError
from lifeaudit.tables.pdf import isolation
from lifeaudit.tables.pdf.document import PdfDocument

TABLE = text(60, 100, "Table 1. Fits") + ruled([60, 180], 108, ["Model|AIC", "Gamma|1.25"])
SCAN = picture(600, 800)
LOCK = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'12' * 32}> /U <{'34' * 32}> >>"
REFUSED = {
    "a scan": (pdf([SCAN]), "is a scan"),
    "hidden text over a scan": (pdf([SCAN + "3 Tr\n" + TABLE]), "is a scan"),
    "text under a scan": (pdf([TABLE + SCAN]), "is a scan"),
    "unknown digits": (pdf([text(60, 99, "7777 777", "Private")]), "which digits they print"),
    "a password": (pdf([TABLE], trailer=LOCK + " /ID [<01> <01>]"), "is encrypted"),
    "half a file": (pdf([TABLE])[:300], "is a damaged PDF"),
    "too many pages": (pdf([""] * 401), "limit of 400 pages"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_the_reason_is_given(case):
    content, reason = REFUSED[case]
    with pytest.raises(InputError, match=reason):
        PdfDocument(content)


def test_text_on_a_background_is_no_scan():
    assert len(PdfDocument(pdf([SCAN + TABLE])).captions()) == 1


@pytest.mark.parametrize(
    ("limit", "reason"), [("MAX_BYTES", "is larger than"), ("MAX_CHARACTERS", "characters")]
)
def test_a_file_past_a_limit_of_size_is_refused(limit, reason, monkeypatch):
    monkeypatch.setattr(isolation, limit, 10)
    with pytest.raises(InputError, match=reason):
        PdfDocument(pdf([TABLE]))


def test_a_small_file_that_unpacks_to_a_huge_one_is_stopped(monkeypatch):
    monkeypatch.setattr(isolation, "MAX_MEMORY", 100 * 2**20)
    packer = zlib.compressobj()
    start, block = (packer.compress(bytes(2**20)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in "12")
    with pytest.raises(InputError, match="unpacks to more than"):
        PdfDocument(pdf([start + 900 * block]))


def test_a_drawing_that_multiplies_itself_is_stopped(monkeypatch):
    monkeypatch.setattr(isolation, "MAX_SECONDS", 0.3)
    form = "/Subtype /Form /BBox [0 0 9 9] /Resources << /XObject << /Next {} 0 R >> >>"
    forms = [stream(b"/Next Do " * 10, form.format(number)) for number in range(4, 16)]
    with pytest.raises(InputError, match="takes longer to read"):
        PdfDocument(pdf(["/Next Do"], resources="/XObject << /Next 3 0 R >>", objects=forms))
