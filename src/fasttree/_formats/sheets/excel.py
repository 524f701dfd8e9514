"""Workbooks (xlsx, xlsb, xls and ods), through python-calamine in a child process."""

from __future__ import annotations

import io
import json
import re
import zipfile
from pathlib import Path

from fasttree._formats.choice import listing
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.sheets.cells import read_cells
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.child import ask_child, last_words
from fasttree._util.errors import FormatError, warn
from fasttree._util.extras import check_installed
from fasttree._util.messages import argument

# How Python, Rust and calamine report an allocation that failed or was refused.
_OUT_OF_MEMORY = re.compile(rb"MemoryError|memory allocation of|capacity overflow|limit exceeded")


def read(source: Source, options: ReadOptions) -> EdgeList:
    check_installed("python_calamine", "a workbook", "excel")
    content = source.seekable().read()
    if content.startswith(b"PK"):
        source.check_expansion("workbook's", _unpacked_size(content))
    answer, _, text = _convert(content, source, options).partition(b"\n")
    names, number, is_guess, is_column = json.loads(answer)
    if number is None and options.network is None:
        raise FormatError("the workbook has no sheet with cells")
    if number is None:
        cause = f"there is no sheet {show(options.network)}; the workbook has {listing(names)}"
        raise FormatError(cause)
    if is_guess:
        warn(
            f"the sheet {show(names[number])} was read; pick with "
            + argument("network")
            + f" from {listing(names)}"
        )
    return read_cells(text, options, None if is_column else ",")


def _unpacked_size(content: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, OSError, EOFError, RuntimeError, ValueError) as error:
        raise FormatError(f"the workbook is cut off or damaged ({error})") from None


def _convert(content: bytes, source: Source, options: ReadOptions) -> bytes:
    request = json.dumps([options.network, source.expansion_limit]).encode()
    child = ask_child(Path(__file__).with_name("excel_child.py"), request + b"\n" + content)
    if not child.returncode:
        return child.stdout
    if _OUT_OF_MEMORY.search(child.stderr):
        raise FormatError(
            f"the sheet's cells expand more than {options.max_expansion} times; delete any stray "
            "cell far from the table, or if you trust the file, raise " + argument("max_expansion")
        )
    cause = last_words(child).rpartition("Error: ")[2]
    raise FormatError(f"the workbook is damaged, locked or of another kind ({cause[:200]})")
