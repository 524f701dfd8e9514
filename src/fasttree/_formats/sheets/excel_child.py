"""A script that turns one sheet into CSV. It imports nothing of fasttree's.

calamine allocates whatever area a sheet claims, and aborts if it cannot, so it runs in a process
of its own with a cap on memory. The question is a line of JSON with the request, and then the
workbook. The answer is a line of JSON, and then the CSV.
"""

from __future__ import annotations

import contextlib
import csv
import datetime
import io
import json
import re
import sys
from typing import Any, BinaryIO

# Room for any workbook, and what calamine needs for each byte of CSV at most.
_BASE_MEMORY = 2**28
_MEMORY_PER_BYTE = 8
_EDGES = re.compile(r"(?i)(edge|link|tie|arc)s?([ _]?(list|table))?|(adjacency ?)?matrix")
_NODES = re.compile(r"(?i)(nodes?|vertices)([ _]?(list|table))?")


def _cap_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # What is mapped already can be large: the locales alone take 200 MB on some systems.
        with contextlib.suppress(OSError), open("/proc/self/statm") as file:
            size += int(file.read().split()[0]) * resource.getpagesize()
        with contextlib.suppress(ValueError, OSError, OverflowError):
            resource.setrlimit(resource.RLIMIT_AS, (size, size))


def _text(cell: Any) -> str:
    """A workbook keeps every number as a float, and every date with a time."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**63:
        return str(int(cell))
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell)


def _choose(book: Any, wanted: int | str | None) -> tuple[int | None, Any, bool]:
    """The sheet's number, the sheet, and whether another might have been meant."""
    names = book.sheet_names
    if wanted is not None:
        number = next((i for i, name in enumerate(names) if wanted in (i, name)), None)
        return number, None if number is None else book.get_sheet_by_index(number), False
    kinds = [str(sheet.typ) for sheet in book.sheets_metadata]
    numbers = [i for i, kind in enumerate(kinds) if kind.endswith("WorkSheet")]
    numbers.sort(key=lambda i: bool(_NODES.fullmatch(names[i])) - bool(_EDGES.fullmatch(names[i])))
    sheets = ((i, book.get_sheet_by_index(i)) for i in numbers)
    filled = ((i, sheet) for i, sheet in sheets if sheet.start is not None)
    number, sheet = next(filled, (None, None))
    other = next(filled, None)
    return number, sheet, other is not None and not _NODES.fullmatch(names[other[0]])


def answer(question: BinaryIO) -> bytes:
    wanted, limit = json.loads(question.readline())
    content = io.BytesIO(question.read())
    from python_calamine import CalamineWorkbook

    _cap_memory(_BASE_MEMORY + _MEMORY_PER_BYTE * limit)
    book = CalamineWorkbook.from_filelike(content)
    number, sheet, is_guess = _choose(book, wanted)
    has_cells = sheet is not None and sheet.start is not None
    top, left = sheet.start if has_cells else (0, 0)
    is_column = has_cells and sheet.end[1] == left
    out = io.StringIO()
    out.write(json.dumps([book.sheet_names, number, is_guess, is_column]) + "\n" * (top + 1))
    writer = csv.writer(out, lineterminator="\r\n")
    for row in sheet.to_python() if has_cells else ():
        if is_column:
            out.write(_text(row[0]) + "\n")
        else:
            writer.writerow([""] * left + list(map(_text, row)))
        if out.tell() > limit:
            raise MemoryError
    return out.getvalue().encode(errors="replace")
