"""A program that lists what each page of a PDF draws.

It takes the PDF on its standard input, and writes its pages or the name of a problem with
`marshal`. It imports nothing of lifeaudit, so that it starts quickly. PDFium is given no
environment for forms or scripts, so nothing in the document is run.
"""

import ctypes
import io
import marshal
import math
import re
import struct
import sys
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

Box = tuple[float, float, float, float]  # left, bottom, right and top, as a PDF has them
THIN = 2.5  # points; anything thinner may be a rule
SMALL = 16  # points; anything smaller both ways may be a character that is drawn
MOST_SEGMENTS = 2000  # a path with more is a plot, and not the rules of a table
MOST_SHAPES = 5000  # more than a table has, so that they are the points of a plot
MOST_NAMED_GLYPHS = 1000  # a larger font is whole, and has its own table of codes for names
SAME_OUTLINE = 0.005  # ems, by which two measures of one glyph may differ
ROUNDING = 0.002  # ems; two glyphs whose bounds are closer cannot be told apart
SCANNED_SHARE = 0.7  # of a page, that a picture must cover to be a scan of it
# Copying a PDF often spoils what these fonts say of their characters, but not their glyphs' names.
_TEX_MATHEMATICS = re.compile(r"CM(MI|B?SY|EX)|LMMath|MT(MI|SY|EX)|[tp]x(mi|sy|ex)")
_COLOUR = [ctypes.c_uint() for _ in range(4)]  # for PDFium to write into
_UNMOVED = pypdfium2.PdfMatrix()
_OF_RECOGNISED_TEXT = re.compile(r"GlyphLess|OCR$|^\*|^Fd\d+")


class Font:
    """A font of the document, which may name its glyphs."""

    def __init__(self, handle: Any) -> None:
        self.handle = handle
        name = ctypes.create_string_buffer(256)
        pdfium.FPDFFont_GetBaseFontName(handle, name, len(name))
        self.name = re.sub(r"^[A-Z]{6}\+", "", name.value.decode("latin-1"))
        self.is_of_tex = bool(_TEX_MATHEMATICS.search(self.name))
        self.is_of_scan = bool(_OF_RECOGNISED_TEXT.search(self.name))
        self.outlines: list[tuple[str, Box]] | None = None
        self.glyph_name = cache(self._glyph_name)

    def _glyph_name(self, box: Box) -> str:
        """Name the only glyph whose outline has these bounds in ems, or else give nothing."""
        if self.outlines is None:
            self.outlines = _outlines(self._program())
        distances = {name: _distance(box, bounds) for name, bounds in self.outlines}
        least = min(distances.values(), default=math.inf)
        names = [name for name, distance in distances.items() if distance < least + ROUNDING]
        return names[0] if len(names) == 1 and least <= SAME_OUTLINE else ""

    def _program(self) -> bytes:
        if pdfium.FPDFFont_GetIsEmbedded(self.handle) != 1:
            return b""
        length = ctypes.c_size_t()
        pdfium.FPDFFont_GetFontData(self.handle, None, 0, length)
        program = (ctypes.c_uint8 * length.value)()
        pdfium.FPDFFont_GetFontData(self.handle, program, length.value, length)
        return bytes(program)


def _distance(box: Box, bounds: Box) -> float:
    """Compare PDFium's box of a glyph, which in some fonts is 1/64 too high, with an outline's."""
    left, bottom, right, top = (abs(one - other) for one, other in zip(box, bounds, strict=True))
    return max(left, bottom, right, min(top, abs(box[3] - bounds[3] * 65 / 64)))


@cache
def _outlines(program: bytes) -> list[tuple[str, Box]]:
    """List the name and the bounds of each glyph in a font, or nothing if it cannot be read."""
    from matplotlib.ft2font import FT2Font

    pixels = 4000  # to the em: so many that fitting the outline to them does not move it
    try:
        font: Any = FT2Font(io.BytesIO(_in_segments(program)))
        if font.num_glyphs <= MOST_NAMED_GLYPHS:
            names = {index: font.get_glyph_name(index) for index in range(font.num_glyphs)}
        else:
            codes = sorted(font.get_charmap().items(), reverse=True)
            names = {index: f"u{code:04X}" for code, index in codes}
        font.set_size(pixels, 72)
        outlines = []
        for index, name in names.items():
            left, bottom, right, top = (edge / 64 / pixels for edge in font.load_glyph(index).bbox)
            if left < right:
                outlines.append((name, (left, bottom, right, top)))
    except (RuntimeError, ValueError):
        return []
    return outlines


def _in_segments(program: bytes) -> bytes:
    """Pack a Type 1 font as a PFB file, the only form in which Matplotlib's FreeType opens it."""
    cipher = re.match(rb"(?s)%!.*?currentfile eexec\s+", program)
    if cipher is None:
        return program
    segments = {1: program[: cipher.end()], 2: program[cipher.end() :], 3: b""}
    return b"".join(
        struct.pack("<BBI", 0x80, sort, len(segment)) + segment
        for sort, segment in segments.items()
    )


class Drawing:
    """What a page has other than text."""

    def __init__(self, page: pypdfium2.PdfPage) -> None:
        self.strokes: list[Box] = []  # straight lines, and whatever is small
        self.grounds: list[Box] = []  # on which white text would show
        self.has_covered_text = self.has_scan = self._has_text = False
        self._area = page.get_width() * page.get_height()
        count = pdfium.FPDFPage_CountObjects(page)
        self._is_crowded = count > MOST_SHAPES
        self._edges = [ctypes.c_float() for _ in range(4)]
        for index in range(count):
            self._add(pdfium.FPDFPage_GetObject(page.raw, index), _UNMOVED)

    def _add(self, item: Any, outer: pypdfium2.PdfMatrix) -> None:
        kind = pdfium.FPDFPageObj_GetType(item)
        if kind == pdfium.FPDF_PAGEOBJ_TEXT:
            self._has_text = True
            return
        left, bottom, right, top = self._edges
        pdfium.FPDFPageObj_GetBounds(item, left, bottom, right, top)
        box = left.value, bottom.value, right.value, top.value
        if outer is not _UNMOVED:
            box = outer.on_rect(*box)
        width, height = box[2] - box[0], box[3] - box[1]
        is_stroke = min(width, height) <= THIN or max(width, height) <= SMALL
        if kind == pdfium.FPDF_PAGEOBJ_FORM:
            inner, count = _matrix_of(item).multiply(outer), pdfium.FPDFFormObj_CountObjects(item)
            is_plot = count > MOST_SHAPES and width * height < self._area / 2
            for index in range(0 if is_plot else count):
                self._add(pdfium.FPDFFormObj_GetObject(item, index), inner)
        elif kind == pdfium.FPDF_PAGEOBJ_PATH:
            is_dot = max(width, height) < 2 * min(width, height) <= SMALL
            is_corner = max(width, height) < 1  # of the borders of Word's cells
            if not (is_corner or (self._is_crowded and is_dot)):
                self._add_path(item, outer, box, is_stroke)
        elif is_stroke:
            self.strokes.append(box)
        else:
            self.grounds.append(box)
            if width * height >= SCANNED_SHARE * self._area:
                self.has_scan = True
                self.has_covered_text |= self._has_text

    def _add_path(self, path: Any, outer: pypdfium2.PdfMatrix, box: Box, is_stroke: bool) -> None:
        fill, stroke = ctypes.c_int(), ctypes.c_int()
        pdfium.FPDFPath_GetDrawMode(path, fill, stroke)
        is_filled = fill.value and not _is_white(pdfium.FPDFPageObj_GetFillColor, path)
        is_outlined = stroke.value and not _is_white(pdfium.FPDFPageObj_GetStrokeColor, path)
        if is_filled and is_stroke:
            self.strokes.append(box)
            return
        matrix, pen = _matrix_of(path).multiply(outer), ctypes.c_float()
        pdfium.FPDFPageObj_GetStrokeWidth(path, pen)
        is_shading = is_outlined and pen.value * math.hypot(matrix.a, matrix.b) > 2 * THIN
        if is_shading or is_filled:
            self.grounds.append(box)
        if (is_filled or is_outlined) and not is_shading:
            lines = []
            for points in _polygons(path, matrix):
                pieces = pairwise(points) if is_outlined else [points]
                lines += [bounds for bounds in map(_bounds, pieces) if _is_line(bounds)]
            self.strokes += [box] if is_stroke and len(lines) != 1 else lines


def _matrix_of(item: Any) -> pypdfium2.PdfMatrix:
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFPageObj_GetMatrix(item, matrix)
    return pypdfium2.PdfMatrix.from_raw(matrix)


def _is_white(get_colour: Any, item: Any) -> bool:
    red, green, blue, opacity = _COLOUR
    if not get_colour(item, red, green, blue, opacity):
        return False
    return min(red.value, green.value, blue.value) >= 250 or opacity.value == 0


def _polygons(path: Any, matrix: pypdfium2.PdfMatrix) -> list[list[tuple[float, float]]]:
    """List the corners of each part of a path."""
    count = pdfium.FPDFPath_CountSegments(path)
    polygons: list[list[tuple[float, float]]] = []
    across, up = ctypes.c_float(), ctypes.c_float()
    for index in range(count if count <= MOST_SEGMENTS else 0):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        if pdfium.FPDFPathSegment_GetType(segment) != pdfium.FPDF_SEGMENT_LINETO or not polygons:
            polygons.append([])
        pdfium.FPDFPathSegment_GetPoint(segment, across, up)
        polygons[-1].append(matrix.on_point(across.value, up.value))
    return polygons


def _bounds(points: Any) -> Box:
    across, up = zip(*points, strict=True)
    return min(across), min(up), max(across), max(up)


def _is_line(box: Box) -> bool:
    thickness, length = sorted([box[2] - box[0], box[3] - box[1]])
    return thickness <= THIN and length > max(4 * thickness, 1)


def turned(box: Box, turns: int) -> Box:
    """Give a box as it is seen when text that is so many quarter turns to the left is upright."""
    if not turns:
        return box
    left, bottom, right, top = box
    for _ in range(turns):
        left, bottom, right, top = bottom, -right, top, -left
    return left, bottom, right, top


class Run:
    """A piece of text that is drawn in one go, and so in one font, size and direction."""

    def __init__(self, item: Any, text: Any, index: int, fonts: dict[int, Font]) -> None:
        handle = pdfium.FPDFTextObj_GetFont(item)
        if _address(handle) not in fonts:
            fonts[_address(handle)] = Font(handle)
        self.font = fonts[_address(handle)]
        matrix = pdfium.FS_MATRIX()
        pdfium.FPDFText_GetMatrix(text, index, matrix)
        nominal = pdfium.FPDFText_GetFontSize(text, index)
        along = math.hypot(matrix.a, matrix.b)
        area = abs(matrix.a * matrix.d - matrix.b * matrix.c)
        self.size = abs(nominal) * area / along if along else 0.0
        quarters = math.atan2(matrix.b * nominal, matrix.a * nominal) / (math.pi / 2)
        is_drawn = 0 < self.size < math.inf
        self.turns = round(quarters) % 4 if is_drawn else 0
        self.is_straight = is_drawn and abs(quarters - round(quarters)) < 0.02
        mode = pdfium.FPDFTextObj_GetTextRenderMode(item)
        self.is_hidden = mode == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE or self.font.is_of_scan
        is_filled = mode == pdfium.FPDF_TEXTRENDERMODE_FILL
        self.is_white = is_filled and _is_white(pdfium.FPDFPageObj_GetFillColor, item)


def _address(handle: Any) -> int:
    return ctypes.addressof(handle.contents) if handle else 0


def _runs(text: Any) -> Iterator[tuple[int, Run]]:
    """Yield the index and the run of each character, but not of the spaces that PDFium adds."""
    fonts: dict[int, Font] = {}
    address, run = 0, None
    for index in range(pdfium.FPDFText_CountChars(text)):
        item = pdfium.FPDFText_GetTextObject(text, index)
        if not item or pdfium.FPDFText_IsGenerated(text, index) == 1:
            continue
        if run is None or _address(item) != address:
            address, run = _address(item), Run(item, text, index, fonts)
        if run.is_straight:  # a watermark is not
            yield index, run


def _holds(box: Box, across: float, up: float) -> bool:
    return box[0] <= across <= box[2] and box[1] <= up <= box[3]


def _page(page: pypdfium2.PdfPage) -> tuple[list[tuple], list[Box], bool]:
    """Give the glyphs that show on a page, its strokes, and whether it is a scan.

    A glyph has the fields of `characters.Ink`.
    """
    drawing, text_page, paper = Drawing(page), page.get_textpage(), page.get_bbox()
    text = text_page.raw
    glyphs, n_hidden = [], 0
    across, up, left, right, bottom, top = (ctypes.c_double() for _ in range(6))
    cell = pdfium.FS_RECTF()
    for index, run in _runs(text):
        pdfium.FPDFText_GetCharOrigin(text, index, across, up)
        origin = across.value, up.value
        is_unseen = run.is_white and not any(_holds(box, *origin) for box in drawing.grounds)
        if run.is_hidden:
            n_hidden += 1
        if run.is_hidden or is_unseen or not _holds(paper, *origin):
            continue
        pdfium.FPDFText_GetCharBox(text, index, left, right, bottom, top)
        pdfium.FPDFText_GetLooseCharBox(text, index, cell)
        start, baseline, _, _ = turned((*origin, *origin), run.turns)
        end = turned((cell.left, cell.bottom, cell.right, cell.top), run.turns)[2]
        ink = turned((left.value, bottom.value, right.value, top.value), run.turns)
        # In whole thousandths of an em, so that equal glyphs have equal shapes.
        scale = 1000 / run.size
        shape = (
            ((ink[0] - start) * scale + 0.5) // 1 / 1000,
            ((ink[1] - baseline) * scale + 0.5) // 1 / 1000,
            ((ink[2] - start) * scale + 0.5) // 1 / 1000,
            ((ink[3] - baseline) * scale + 0.5) // 1 / 1000,
        )
        code = pdfium.FPDFText_GetUnicode(text, index)
        if code != 0x20 and pdfium.FPDFText_HasUnicodeMapError(text, index) == 1:
            code = 0
        elif code == 2:  # PDFium's mark for a hyphen that ends a line
            code = ord("-")
        if code in (0x20, 0xA0) and min(shape[2] - shape[0], shape[3] - shape[1]) > 0.05:
            code = 0  # Word calls some glyphs of its equations spaces
        is_doubtful = code < 32 or 0xE000 <= code < 0xF900 or code == 0xFFFD
        is_named = is_doubtful or (run.font.is_of_tex and not 0xD800 <= code < 0xE000)
        name = run.font.glyph_name(shape) if is_named else ""
        glyphs.append(
            (code, name, run.font.name, shape, run.turns, start, end, -baseline, run.size)
        )
    is_scan = (
        drawing.has_covered_text or n_hidden > len(glyphs) or (drawing.has_scan and not glyphs)
    )
    return ([], [], True) if is_scan else (glyphs, drawing.strokes, False)


def _pages(content: bytes, max_pages: int, max_on_page: int, max_in_all: int) -> list | str:
    """List the pages, or else name the problem. The limits count glyphs."""
    try:
        document = pypdfium2.PdfDocument(content)
        if len(document) > max_pages:
            return "pages"
        pages, n_glyphs = [], 0
        for page in document:
            pages.append(_page(page))
            page.close()
            n_glyphs += len(pages[-1][0])
            if len(pages[-1][0]) > max_on_page or n_glyphs > max_in_all:
                return "characters"
    except pypdfium2.PdfiumError as error:
        is_locked = error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY)
        return "encrypted" if is_locked else "broken"
    return pages


if __name__ == "__main__":
    limits = map(int, sys.argv[1:])
    sys.stdout.buffer.write(marshal.dumps(_pages(sys.stdin.buffer.read(), *limits)))
