"""What explains a picture: its title and its key."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import same_color
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from fasttree._drawing import marks, text
from fasttree._drawing.colors import MISSING, Classes, Coloring, Numbers
from fasttree._drawing.figure import Picture
from fasttree._drawing.text import FONT_SIZE


def add_title(ax: Axes, title: object) -> None:
    text.write(ax.set_title(""), title, fontsize=FONT_SIZE + 3)


def add_key(ax: Axes, coloring: Coloring) -> None:
    if isinstance(coloring, Classes):
        entries = list(zip(coloring.names, coloring.colors, strict=True))
        if (coloring.codes < 0).any():
            entries.append(("no value", MISSING))
        _add_legend(ax, entries, coloring.title, 0.5)
    elif isinstance(coloring, Numbers):
        scale = ScalarMappable(marks.scale_of(coloring), coloring.colormap)
        bar = ax.figure.colorbar(scale, cax=ax.inset_axes((1.03, 0.25, 0.025, 0.5)))
        if not np.nansum(coloring.values % 1):
            bar.locator = MaxNLocator(6, integer=True, min_n_ticks=1)
        bar.ax.tick_params(labelsize=FONT_SIZE, width=0.5)
        bar.ax.spines[:].set_linewidth(0.5)
        text.write(bar.ax.yaxis.label, text.short(coloring.title), fontsize=FONT_SIZE + 1)
        if np.isnan(coloring.values).any():
            _add_legend(ax, [("no value", MISSING)], "", 0.19)


def _add_legend(ax: Axes, entries: list[tuple[str, str]], title: str, height: float) -> None:
    if not entries:
        return
    rims = [marks.OUTLINE if same_color(color, MISSING) else color for _, color in entries]
    dots = [
        Line2D([], [], ls="", marker="o", ms=8, mfc=color, mec=rim)
        for (_, color), rim in zip(entries, rims, strict=True)
    ]
    # The names go in afterwards: Matplotlib may drop one that opens with an underscore.
    legend = ax.legend(
        dots,
        ["-"] * len(dots),
        loc="center left",
        bbox_to_anchor=(1, height),
        frameon=False,
        fontsize=FONT_SIZE + 1,
        title="-" if title else None,
        alignment="left",
        handletextpad=0.3,
        handlelength=1.2,
    )
    text.write(legend.get_title(), text.short(title), fontsize=FONT_SIZE + 1, fontweight="bold")
    for label, (name, _) in zip(legend.get_texts(), entries, strict=True):
        text.write(label, text.short(name))
    if isinstance(ax.figure, Picture):
        # Long names would otherwise take their room from the drawing.
        longest = max(2 * text.half_size(t)[0] for t in [legend.get_title(), *legend.get_texts()])
        ax.figure.set_figwidth(ax.figure.get_figwidth() + longest / 72)
