"""Write a run's files."""

from __future__ import annotations

from pathlib import Path

from fasttree._comparison.export import as_csv
from fasttree._formats.files.sink import open_sink
from fasttree._paper import claims, page
from fasttree._paper.exhibits import exhibits
from fasttree._paper.figures import style
from fasttree._paper.results import Results
from fasttree._paper.rows import Row
from fasttree._paper.settings import Settings
from fasttree._util.progress import progress_bar

PAGE = "index.html"
# Twice the page's width in pixels, for dense screens; a quick run has just that width.
_DPI, _QUICK_DPI = 216, 108


def write_report(output: Path, results: Results, settings: Settings) -> tuple[str, set[str]]:
    """Return the tally of the verdicts, and the names of the files."""
    written: set[str] = set()

    def save(name: str, content: bytes) -> str:
        with open_sink(output / name) as file:
            file.write(content)
        written.add(name)
        return name

    def save_tables(data: dict[str, list[Row]]) -> list[str]:
        return [
            save(f"{name}.csv", as_csv(rows).encode(errors="backslashreplace"))
            for name, rows in data.items()
            if rows
        ]

    groups = claims.judge(results)
    # Apart, so that only files named for timings differ between runs.
    untimed = [claim for name, group in groups.items() if name != claims.TIMED for claim in group]
    timed = groups.get(claims.TIMED, [])
    claim_files = save_tables(
        {"claims": claims.as_rows(untimed), "timings-claims": claims.as_rows(timed)}
    )
    shown = list(exhibits(results, settings))
    # The numbers are safe before anything is drawn.
    save_tables({name: rows for exhibit in shown for name, rows in exhibit.data.items()})
    sections = []
    with style.house_style(), progress_bar(settings.progress, len(shown), "figures") as advance:
        for exhibit in shown:
            png, files = None, [f"{name}.csv" for name in exhibit.data]
            if exhibit.draw:
                figure = exhibit.draw()
                png = style.render(figure, "png", _QUICK_DPI if settings.quick else _DPI)
                files.append(save(f"{exhibit.name}.png", png))
                if not settings.quick:
                    files.append(save(f"{exhibit.name}.pdf", style.render(figure, "pdf", _DPI)))
            sections.append(page.Section(exhibit, png, files))
            advance(1)
    save(PAGE, page.render(groups, claim_files, sections, results, settings).encode())
    return page.tally(groups), written
