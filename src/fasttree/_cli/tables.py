"""What ``fasttree compare`` puts out: a table or an error for each network, and CSV or JSON."""

from __future__ import annotations

from collections.abc import Iterable

from fasttree._cli import console, options
from fasttree._comparison import display, export
from fasttree._comparison.measuring import Row
from fasttree._comparison.tasks import Outcome, Plan
from fasttree._formats.files.sink import open_sink
from fasttree._util.wording import printable

EXPORTS = {"csv": export.as_csv, "json": export.as_json}


def gather(
    paths: list[str], outcomes: Iterable[Outcome], plan: Plan, prints_tables: bool
) -> list[Row]:
    """Show each outcome as it comes, and return the rows of all."""
    rows, gap = [], ""
    for path, outcome in zip(paths, outcomes, strict=True):
        name = "<stdin>" if path == options.STANDARD_STREAM else _as_unicode(path)
        if outcome.error is not None:
            error = _as_unicode(outcome.error)
            outcome = outcome._replace(error=error)
            place = "" if outcome.file in (path, name) else f"{name}: "
            for line in outcome.traceback.splitlines():
                console.say(line)
            console.say(f"fasttree: error: {place}{error}")
        elif prints_tables:
            table = display.as_text(outcome.rows)
            _write(options.STANDARD_STREAM, f"{gap}{printable(name)}\n{table}\n")
            gap = "\n"
        rows += plan.rows(name, outcome)
    return rows


def write_exports(rows: list[Row], outputs: dict[str, str]) -> None:
    for name, path in outputs.items():
        _write(path, EXPORTS[name](rows))


def _as_unicode(path: str) -> str:
    """A file's name may be any bytes, and the output is UTF-8."""
    return path.encode(errors="surrogateescape").decode(errors="backslashreplace")


def _write(path: str, text: str) -> None:
    with open_sink(path) as file:
        file.write(text.encode())
