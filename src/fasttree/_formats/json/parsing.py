"""From a file to Python's values, by the standard library once the limits are checked."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.markup.chunks import text_chunks
from fasttree._formats.markup.records import too_deep
from fasttree._formats.options import ReadOptions
from fasttree._util.errors import FormatError
from fasttree._util.messages import argument

# Bounds the memory of the check.
_BLOCK = 2**20
# About what Python takes for an empty list or dict, which the text spells in two bytes.
_BYTES_PER_CONTAINER = 64
_IS_MARK = np.isin(np.arange(256), list(b'"[]{}'))
_STEP = np.isin(np.arange(256), list(b"[{")).astype(np.int8) - np.isin(np.arange(256), list(b"]}"))
_BLANKS = re.compile(r"\s*")


def parse(source: Source, options: ReadOptions) -> Any:
    """Several values in a row, as in JSON Lines, come as a list."""
    text = "".join(text_chunks(source))
    source.check_expansion("JSON", _BYTES_PER_CONTAINER * _check_limits(text, options))
    decoder, values, end = json.JSONDecoder(strict=False), [], 0
    try:
        while (blanks := _BLANKS.match(text, end)) and blanks.end() < len(text):
            value, end = decoder.raw_decode(text, blanks.end())
            values.append(value)
    except json.JSONDecodeError as error:
        cause = (
            f"the JSON is not well formed: {error.msg.removesuffix(' at')} at column {error.colno}"
        )
        if error.pos >= len(text.rstrip()):
            cause = "the JSON ends too soon; the file is incomplete"
        raise FormatError(cause, line=error.lineno) from None
    except RecursionError:
        raise FormatError("the nesting is deeper than Python's JSON parser can follow") from None
    except ValueError:
        raise FormatError("an integer has more digits than Python reads; quote it") from None
    if not values:
        raise FormatError("the file is empty")
    return values[0] if len(values) == 1 else values


def _check_limits(text: str, options: ReadOptions) -> int:
    """Refuse deep nesting and long strings, and return the number of lists and objects."""
    # Without its escapes, a string runs from one quote to the next.
    data = text.encode(errors="surrogatepass").replace(b"\\\\", b"__").replace(b'\\"', b"__")
    codes = np.frombuffer(data, np.uint8)
    depth, count, open_quote = 0, 0, np.zeros(0, np.int64)
    for start in range(0, len(codes), _BLOCK):
        marks = np.append(
            open_quote, start + np.flatnonzero(_IS_MARK[codes[start : start + _BLOCK]])
        )
        is_quote = codes[marks] == ord('"')
        quotes = marks[is_quote]
        quotes, open_quote = np.split(quotes, [len(quotes) // 2 * 2])
        is_long = quotes[1::2] - quotes[0::2] - 1 > options.max_line_length
        if is_long.any():
            raise FormatError(
                f"a value is longer than {options.max_line_length:,} bytes; raise "
                + argument("max_line_length"),
                line=data.count(b"\n", 0, quotes[2 * is_long.argmax()]) + 1,
            )
        steps = np.where(np.logical_xor.accumulate(is_quote), 0, _STEP[codes[marks]])
        is_deep = np.cumsum(steps, dtype=np.int64) > min(options.max_nesting, len(data)) - depth
        if is_deep.any():
            line = data.count(b"\n", 0, marks[is_deep.argmax()]) + 1
            raise too_deep(options.max_nesting)._at(line=line)
        depth += int(steps.sum())
        count += int(np.count_nonzero(steps > 0))
    return count
