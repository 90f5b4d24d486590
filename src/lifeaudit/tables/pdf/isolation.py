"""Listing what a PDF draws in a process of its own, within limits of memory and time.

A small file can unpack to gigabytes, or draw a part of itself without end, and PDFium cannot be
interrupted. Its process can.
"""

import marshal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from lifeaudit.errors import InputError
from lifeaudit.tables.pdf.characters import Box, Ink

MAX_BYTES = 100 * 2**20
MAX_PAGES = 400
MAX_CHARACTERS, MAX_CHARACTERS_ON_PAGE = 1_000_000, 40_000
MAX_MEMORY = 800 * 2**20
MAX_SECONDS = 30  # of the processor, so that a busy machine refuses nothing more
_CUT_IT = "Save the pages that are needed as a PDF of their own"
_PROBLEMS = {
    "bytes": f"is larger than the limit of {MAX_BYTES // 2**20} MB for a PDF. {_CUT_IT}",
    "pages": f"has more than the limit of {MAX_PAGES} pages. {_CUT_IT}",
    "characters": f"has more than the limit of {MAX_CHARACTERS:,} characters, or of "
    f"{MAX_CHARACTERS_ON_PAGE:,} on one page. {_CUT_IT}",
    "memory": f"unpacks to more than the limit of {MAX_MEMORY // 2**20} MB. {_CUT_IT}",
    "time": f"takes longer to read than the limit of {MAX_SECONDS} seconds. {_CUT_IT}",
    "encrypted": "is encrypted. Open it with its password, and save a copy that has none",
    "broken": "is a damaged PDF, and cannot be read. Download or export it again",
}


class InkedPage(NamedTuple):
    """What a page draws."""

    glyphs: list[Ink]
    strokes: list[Box]  # straight lines and small shapes, before any turn
    is_scan: bool  # it then has no glyphs, as any text that it has is a program's guess


def inked_pages(content: bytes) -> list[InkedPage]:
    """List what each page of a PDF draws, or raise an `InputError` that says why not."""
    result = "bytes" if len(content) > MAX_BYTES else _run_reader(content)
    if isinstance(result, str):
        raise InputError(_PROBLEMS[result])
    return [InkedPage(list(map(Ink._make, glyphs)), *rest) for glyphs, *rest in result]


def _run_reader(content: bytes) -> list | str:
    limits = map(str, [MAX_PAGES, MAX_CHARACTERS_ON_PAGE, MAX_CHARACTERS])
    command = [sys.executable, "-P", str(Path(__file__).with_name("ink.py")), *limits]
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as result:
        source.write(content)
        source.seek(0)
        reader = subprocess.Popen(command, stdin=source, stdout=result, stderr=subprocess.DEVNULL)
        try:
            while reader.poll() is None:
                if limit := _limit_passed(reader.pid):
                    return limit
                time.sleep(0.02)
        finally:
            reader.kill()
            reader.wait()
        result.seek(0)
        return "broken" if reader.returncode else marshal.loads(result.read())


def _limit_passed(pid: int) -> str:
    with suppress(psutil.Error):  # it has just ended
        reader = psutil.Process(pid)
        # On Windows, the Python of a virtual environment only starts the real one.
        for process in [reader, *(reader.children() if psutil.WINDOWS else [])]:
            if process.memory_info().rss > MAX_MEMORY:
                return "memory"
            if sum(process.cpu_times()[:2]) > MAX_SECONDS:
                return "time"
    return ""
