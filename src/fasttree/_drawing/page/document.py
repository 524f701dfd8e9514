"""The HTML file: the template, the style, the script and the data in one."""

from __future__ import annotations

import base64
import hashlib
import json
import os
import re
from html import escape
from importlib.resources import files
from string import Template
from typing import IO, Any

from fasttree._formats.files.sink import open_sink

# Each imports only from those before it.
_SCRIPTS = (
    *("data", "dom", "raster", "camera", "gestures", "legend"),
    *("names", "scene", "card", "search", "picture", "main"),
)
# The modules share one scope in the page, so their imports and the word "export" go.
_LINKAGE = re.compile(r"^import [^;]*;\n|^export ", re.MULTILINE)
_HEIGHT_IN_NOTEBOOK = 640


class Page:
    """What `explore` returns. `html` is the text of the file."""

    def __init__(self, html: str) -> None:
        self.html = html

    def save(self, path: str | os.PathLike[str] | IO[Any]) -> None:
        """Write the page, whole or not at all."""
        with open_sink(path) as file:
            file.write(self.html.encode())

    def _repr_html_(self) -> str:
        # Without allow-same-origin, the script cannot reach the notebook.
        return (
            '<iframe sandbox="allow-scripts allow-downloads" title="A tree to explore" '
            f'style="width: 100%; height: {_HEIGHT_IN_NOTEBOOK}px; border: 1px solid #dde2e8" '
            f'srcdoc="{escape(self.html)}"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<Page of {len(self.html):,} bytes>"


def render(content: dict[str, Any], title: str | None) -> str:
    """The page is ASCII, and users' words are only in its JSON."""
    style = _asset("page.css")
    script = "\n".join(_LINKAGE.sub("", _asset(f"{name}.js")) for name in _SCRIPTS)
    # With no "<", nothing in the data can end its element.
    data = json.dumps(content | {"title": title}, separators=(",", ":")).replace("<", "\\u003c")
    return Template(_asset("page.html")).substitute(
        style=style, style_hash=_hash(style), script=script, script_hash=_hash(script), data=data
    )


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text("ascii")


def _hash(source: str) -> str:
    """What lets this one script or style past the Content-Security-Policy."""
    return "sha256-" + base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()
