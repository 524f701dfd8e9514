"""Rows for programs: CSV and JSON, with every digit of each float."""

from __future__ import annotations

import csv
import io
import json
import math

from fasttree._comparison.measuring import Row
from fasttree._formats.delimited.edge_table import FORMULA


def as_csv(rows: list[Row]) -> str:
    """A header, then a record for each row. An undefined value is an empty field."""
    text = io.StringIO()
    # The default ending, CR LF, is RFC 4180's, and gets a name with either character quoted.
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows({key: _inert(value) for key, value in _defined(row).items()} for row in rows)
    return text.getvalue()


def as_json(rows: list[Row]) -> str:
    """An array of objects, one a line. An undefined value is null."""
    records = ",\n".join(json.dumps(_defined(row), allow_nan=False) for row in rows)
    return f"[\n{records}\n]\n"


def _defined(row: Row) -> Row:
    return {
        key: None if isinstance(value, float) and math.isnan(value) else value
        for key, value in row.items()
    }


def _inert(value: object) -> object:
    is_formula = isinstance(value, str) and FORMULA.match(value)
    return f"'{value}" if is_formula else value
