"""What the figures share: colours, grids of panels, legends and files."""

from __future__ import annotations

import contextlib
import io
import math
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import matplotlib.style
from matplotlib import ticker
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from fasttree._drawing.text import MISSING_GLYPH
from fasttree._paper.settings import GRAPH

# From Okabe and Ito's and Tol's palettes for colour-blind readers. A variant has a lighter or
# darker shade of its method's hue, and each series has a marker of its own too.
SERIES: dict[str, dict[str, Any]] = {
    GRAPH: {"color": "#000000", "marker": "o"},
    "bfs": {"color": "#0072B2", "marker": "s"},
    "compact": {"color": "#009E73", "marker": "D"},
    "prim": {"color": "#E69F00", "marker": "^"},
    "prim-node": {"color": "#D55E00", "marker": "v"},
    "kruskal": {"color": "#882255", "marker": "P"},
    "kruskal-ordered": {"color": "#CC79A7", "marker": "X"},
}
LABELS = {
    "mean_distance": "Mean distance ⟨$d$⟩",
    "diameter": r"Diameter $d_\mathrm{max}$",
    "cv": "$c_d$ as std / mean",
    "dispersion": "$c_d$ as variance / mean",
    "sackin": "Sackin's index $S$",
}
NODES = "Nodes $n$"

# In inches.
WIDTH = 10.0
_LEGEND_HEIGHT = 0.4
_COLUMNS = 3

_STYLE: dict[Any, Any] = {
    "font.size": 9.5,
    "axes.titlesize": 10.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.titley": 1.0,
    "lines.linewidth": 1.2,
    "lines.markersize": 4.5,
    "lines.markeredgewidth": 0,
    "legend.frameon": False,
    "legend.handletextpad": 0.4,
    "legend.columnspacing": 1.1,
    "legend.handlelength": 1.8,
    "figure.constrained_layout.h_pad": 0.07,
    "pdf.fonttype": 42,
}


@contextlib.contextmanager
def house_style() -> Iterator[None]:
    """Set aside the user's own style, which might send names through TeX."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # One for each letter of a name in a script that the font lacks. The page has it as text.
        warnings.filterwarnings("ignore", MISSING_GLYPH.pattern)
        yield


def panels(count: int, height: float = 2.9, columns: int = _COLUMNS) -> tuple[Figure, list[Any]]:
    """A figure of `count` panels, row by row, each `height` inches high."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    size = (WIDTH if columns > 1 else 0.8 * WIDTH, rows * height + _LEGEND_HEIGHT)
    figure = Figure(figsize=size, layout="constrained")
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(count)]


def logarithmic(ax: Any, axis: str) -> None:
    """Without minor ticks, which take longer to lay out than all the rest."""
    ax.set(**{f"{axis}scale": "log"})
    getattr(ax, f"{axis}axis").set_minor_locator(ticker.NullLocator())


def label_outer(axes: Sequence[Any], x: str, y: str) -> None:
    for number, ax in enumerate(axes):
        if number % _COLUMNS == 0:
            ax.set_ylabel(y)
        if number + _COLUMNS >= len(axes):
            ax.set_xlabel(x)


def shorten(name: str, width: int = 32) -> str:
    return "\n".join(textwrap.wrap(name, width, max_lines=2, placeholder="…"))


def set_title(ax: Any, name: str) -> None:
    ax.set_title(shorten(name), parse_math=False)


def add_legend(figure: Figure) -> None:
    """One legend above the panels, with each label once."""
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        handles, labels = ax.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    if entries:
        legend = figure.legend(
            entries.values(), list(entries), loc="outside upper center", ncols=len(entries)
        )
        for line in legend.get_lines():
            line.set(markersize=6, alpha=1)


def render(figure: Figure, format: str, dpi: int) -> bytes:
    file = io.BytesIO()
    FigureCanvasAgg(figure)
    # Without a date, one seed gives the same file.
    metadata = {"CreationDate": None} if format == "pdf" else None
    if engine := figure.get_layout_engine():
        # Solved once for all formats, and without the trial drawing that saving would add.
        engine.execute(figure)
        figure.set_layout_engine(None)
    figure.savefig(file, format=format, dpi=dpi, metadata=metadata)
    return file.getvalue()
