"""A figure that needs no display, and whose files are the same each time."""

from __future__ import annotations

import io
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from fasttree._formats.files.sink import open_sink

PANEL_INCHES = 6
DPI = 200
# Text stays text, SVG's ids are not random, and no default layout moves panels that have been
# placed. Matplotlib takes these only from its global settings, so they are set while a file is
# written and then put back.
_SETTINGS: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "fasttree",
    "pdf.fonttype": 42,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}
_SETTINGS_LOCK = threading.RLock()
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Picture(Figure):
    """A figure that pyplot does not know of."""

    def savefig(self, fname: Any, **options: Any) -> None:
        """As Matplotlib's, but a file has no date, and appears whole or not at all."""
        is_path = isinstance(fname, str | os.PathLike)
        suffix = os.path.splitext(fname)[1][1:] if is_path else ""
        kind = (options.pop("format", None) or suffix or "png").lower()
        if kind in _UNDATED:
            options["metadata"] = {**_UNDATED[kind], **(options.get("metadata") or {})}
        content = io.BytesIO()
        with _SETTINGS_LOCK, matplotlib.rc_context(_SETTINGS), self._arranged():
            super().savefig(content, format=kind, **options)
        with open_sink(fname) as file:
            file.write(content.getvalue())

    @contextmanager
    def _arranged(self) -> Iterator[None]:
        """Place the panels now. Matplotlib would do it in a trial run that paints every image."""
        engine = self.get_layout_engine()
        if engine is not None:
            engine.execute(self)
        self.set_layout_engine(None)
        try:
            yield
        finally:
            self.set_layout_engine(engine)

    def _repr_png_(self) -> bytes:
        content = io.BytesIO()
        self.savefig(content, dpi=DPI / 2)
        return content.getvalue()


def new_panels(count: int = 1, columns: int = 1) -> list[Axes]:
    """Square panels, row by row, on a new `Picture`."""
    rows = -(-count // columns)
    size = (PANEL_INCHES * columns, PANEL_INCHES * rows)
    figure = Picture(figsize=size, dpi=DPI, layout="compressed")
    FigureCanvasAgg(figure)
    return [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
