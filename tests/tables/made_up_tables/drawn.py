"""PDFs that are written out operator by operator, as programs other than TeX make them."""

import zlib

_SIZE = 10


def _cmap(pairs):
    """Write a table that says which character each code of a font is."""
    entries = "".join(f"<{ord(code):02X}> <{ord(said):04X}>\n" for code, said in pairs.items())
    return (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "1 begincodespacerange <00> <FF> endcodespacerange\n"
        f"{len(pairs)} beginbfchar\n{entries}endbfchar endcmap end end"
    ).encode()


# Each font's name, the rest of its dictionary, and what it says of its codes.
FONTS = {
    "Plain": ("Helvetica", "/Encoding /WinAnsiEncoding", {}),
    "Greek": ("Symbol", "", {letter: chr(0xF000 + ord(letter)) for letter in "abl"}),
    "Lying": ("Symbol", "", {"-": "2"}),
    "Private": ("Helvetica", "", {"7": "\ue007", ".": "\ue02e"}),
    "Spaces": ("Helvetica", "", {"7": " "}),
    "Nameless": ("Helvetica", "/Encoding << /Differences [55 /g1234] >>", {}),
}


def text(left, top, words, font="Plain", size=_SIZE, before=""):
    """Print some words, whose baseline is `top` points below the top of the page."""
    escaped = words.replace("(", r"\(").replace(")", r"\)")
    return f"q {before} BT /{font} {size} Tf {left} {800 - top} Td ({escaped}) Tj ET Q\n"


def rule(left, right, top):
    return f"{left} {800 - top} {right - left} 0.5 re f\n"


def upright(left, top, bottom):
    return f"{left} {800 - bottom} 0.5 {bottom - top} re f\n"


def rows(lefts, top, lines, step=14):
    """Print lines of cells that are parted by |, each cell flush left in its column."""
    return "".join(
        text(left, top + step * index, cell)
        for index, line in enumerate(lines)
        for left, cell in zip(lefts, line.split("|"), strict=False)
        if cell
    )


def ruled(lefts, top, lines):
    """Print a table with a rule at `top`, one below its first line, and one at its end."""
    levels = [top, top + 15, top + 14 * len(lines) + 3]
    rules = "".join(rule(lefts[0] - 4, lefts[-1] + 40, level) for level in levels)
    return rules + rows(lefts, top + 11, lines)


def picture(width, height):
    return f"q {width} 0 0 {height} 0 0 cm BI /W 2 /H 2 /BPC 8 /CS /G ID abcd EI Q\n"


def stream(content, entries=""):
    return f"<< /Length {len(content)} {entries} >>\nstream\n".encode() + content + b"\nendstream"


def pdf(pages, page_entries="", catalogue="", trailer="", resources="", objects=()):
    """Write a PDF. A page is its operators as text, or as bytes that are compressed already.

    Any further `objects` are numbered from 3.
    """
    bodies = [f"<< /Type /Catalog /Pages 2 0 R {catalogue} >>".encode(), b"", *objects]

    def added(body):
        bodies.append(body.encode() if isinstance(body, str) else body)
        return f"{len(bodies)} 0 R"

    fonts = ""
    for key, (name, rest, said) in FONTS.items():
        table = f"/ToUnicode {added(stream(_cmap(said)))}" if said else ""
        fonts += f"/{key} << /Type /Font /Subtype /Type1 /BaseFont /{name} {rest} {table} >> "
    shared = added(f"<< /Font << {fonts} >> {resources} >>")
    kids = []
    for page in pages:
        packed = page if isinstance(page, bytes) else zlib.compress(page.encode("cp1252"))
        content = added(stream(packed, "/Filter /FlateDecode"))
        kids.append(
            added(
                f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Resources {shared} "
                f"/Contents {content} {page_entries} >>"
            )
        )
    bodies[1] = f"<< /Type /Pages /Count {len(kids)} /Kids [{' '.join(kids)}] >>".encode()
    file, places = b"%PDF-1.4\n", ""
    for number, body in enumerate(bodies, start=1):
        places += f"{len(file):010} 00000 n \n"
        file += f"{number} 0 obj\n".encode() + body + b"\nendobj\n"
    ending = (
        f"xref\n0 {len(bodies) + 1}\n0000000000 65535 f \n{places}trailer\n"
        f"<< /Size {len(bodies) + 1} /Root 1 0 R {trailer} >>\nstartxref\n{len(file)}\n%%EOF\n"
    )
    return file + ending.encode()
