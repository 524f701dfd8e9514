"""Users' words as plain text: no mathematics, no TeX, and a font that has their letters."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any
from unicodedata import east_asian_width

import numpy as np
from matplotlib import font_manager, rcParams
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from fasttree._util.arguments import show
from fasttree._util.arrays import FloatArray

INK = "#222222"
FONT_SIZE = 9
# A longer name would crowd out the picture.
_MAX_NAME = 40
# How Matplotlib's warnings of a character that no font has begin.
MISSING_GLYPH = re.compile(r"Glyph \d+ .*missing|Matplotlib currently does not support")
# Characters that have no shape, most of which XML forbids. A line break is kept.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def write(text: Text, words: object, **style: Any) -> Text:
    """Make `text` show `words` as they are."""
    shown = _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], str(words))
    text.set(text=shown, parse_math=False, usetex=False, color=INK, **style)
    if not shown.isascii():
        text.set_fontfamily([*rcParams["font.family"], *_fallbacks(text)])
    return text


def short(name: object) -> str:
    try:
        line = str(name).replace("\n", " ")
    except ValueError:  # Python prints no integer of over 4,300 digits.
        line = show(name)
    return line if len(line) <= _MAX_NAME else line[: _MAX_NAME - 1] + "…"


def _fallbacks(text: Text) -> list[str]:
    """Installed families with the characters that the usual font lacks."""
    usual = FT2Font(font_manager.findfont(text.get_fontproperties()))
    lacking = {c for c in text.get_text() if c != "\n" and not usual.get_char_index(ord(c))}
    families: list[str] = []
    for entry in sorted(font_manager.fontManager.ttflist, key=lambda e: (e.name, e.fname)):
        if not lacking:
            break
        # Last Resort has a box for every character.
        if entry.style != "normal" or entry.weight != 400 or entry.name.startswith("Last Resort"):
            continue
        # Matplotlib's list may name a font that has since been removed.
        with suppress(OSError, RuntimeError):
            font = FT2Font(entry.fname)
            if found := {c for c in lacking if font.get_char_index(ord(c))}:
                families.append(entry.name)
                lacking -= found
    return families


def half_size(text: Text) -> FloatArray:
    """Half the width and height of one line, in points, estimated without a renderer."""
    ems = sum(1 if east_asian_width(c) in "WF" else 0.62 for c in text.get_text())
    size = float(text.get_fontsize())
    return np.array([ems * size / 2, size / 2])
