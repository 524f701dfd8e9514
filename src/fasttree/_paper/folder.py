"""The collections in a folder of data: which files may be networks, and which hold classes."""

from __future__ import annotations

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fasttree._formats.files.compression import split_suffix
from fasttree._paper import published
from fasttree._util.wording import printable

# Almost any text passes for an edge list, so documents are told by their names.
_DOCUMENT = re.compile(
    r"(?i)(read_?me|licen[cs]e|copying|changelog|makefile)\b.*"
    r"|(notes?|about|info|description|manifest|(md5|sha\d+|check)sums?)(\.txt)?"
    r"|.*\.(md|rst|tex|bib|html?|pdf|docx?|xlsx?|png|jpe?g|svg|eps|json|ya?ml|toml|ini|log|vec"
    r"|py|ipynb|r|m|sh|java)"
)
_TABLES = (".csv", ".tsv")
_CLASS_WORDS = r"class(es)?|groups?|partitions?|clusters?|communit(y|ies)|disciplines?|labels|nodes"
_CLASS_FILE = re.compile(rf"(?i).*\.clu|(.*[-_. ])?({_CLASS_WORDS})\.[ct]sv")
_NODE_HEADER = re.compile(r"(?i)\W*(node|node_?id|id|vertex|label|name)\W*[,;\t]")
_CLASS_HEADER = re.compile(rf"(?i)[,;\t]\W*({_CLASS_WORDS}|category|type|colou?r)\W*([,;\t]|$)")
_EDGE_HEADER = re.compile(r"(?i)\b(source|target|from|to|node\W?2|neighbou?r)\b")

# A quick run reads this many files of each collection, if possible no larger than this.
_QUICK_FILES = 5
_QUICK_BYTES = 50_000


class Collection(NamedTuple):
    name: str
    folder: Path
    # Smallest file first.
    files: list[Path]
    class_files: list[Path]

    def name_of(self, path: Path) -> str:
        return printable(path.relative_to(self.folder).as_posix())


def stem(path: Path) -> str:
    return Path(split_suffix(path.name)[0]).stem.casefold()


def is_named_after(path: Path, start: str) -> bool:
    """As karate.clu and karate-classes.csv are after "karate", and karate2.clu is not."""
    name = stem(path)
    return name.startswith(start) and not name[len(start) : len(start) + 1].isalnum()


def find_collections(data: Path, output: Path, notes: list[str]) -> list[Collection]:
    """One collection for each subfolder. A folder without subfolders is itself the only one."""
    entries = _entries(data)
    folders = [path for path in entries if path.is_dir() and path.resolve() != output.resolve()]
    outer = [path for path in entries + _neighbours(data) if _holds_classes(path, True)]
    if folders:
        loose = [path for path in entries if not path.is_dir() and path not in outer]
        notes += [f"{printable(path.name)}: skipped, as it is in no subfolder" for path in loose]
    collections = []
    for folder in folders or [data.resolve()]:
        found = Collection(printable(folder.name), folder, [], [])
        paths = sorted(folder.rglob("*")) if folders else _entries(folder)
        stems = Counter(map(stem, paths))
        for path in paths:
            is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
            if is_hidden or path.is_dir():
                continue
            if _holds_classes(path, _has_namesake(path, stems)):
                found.class_files.append(path)
            elif not path.is_file() or _DOCUMENT.fullmatch(split_suffix(path.name)[0]):
                notes.append(f"{found.name}/{found.name_of(path)}: skipped, as it is no network")
            else:
                found.files.append(path)
        found.files.sort(key=lambda path: path.stat().st_size)
        found.class_files.extend(outer)
        if found.files:
            collections.append(found)
        else:
            notes.append(f"{found.name}: skipped, as it holds no network")
    if not collections:
        raise ValueError(f"{data} holds no network; it needs a subfolder of files per collection")
    names = [x.name.casefold() for x in collections] + [
        stem(f) for x in collections for f in x.files
    ]
    notes += [
        f"{printable(path.name)}: skipped, as it is named after no network or collection"
        for path in outer
        if folders and path in entries and not any(is_named_after(path, name) for name in names)
    ]
    # In the paper's order, where they are the paper's.
    order = [*published.COLLECTIONS, ""]
    return sorted(collections, key=lambda found: order.index(published.match(found.name)))


def thin_out(files: list[Path]) -> list[Path]:
    """A few small files, spread over their sizes."""
    small = [path for path in files if path.stat().st_size <= _QUICK_BYTES]
    if len(small) < _QUICK_FILES:
        return files[: len(small) + 1]
    return [small[i] for i in np.linspace(0, len(small) - 1, _QUICK_FILES).astype(int)]


def _entries(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "__MACOSX")))


def _neighbours(data: Path) -> list[Path]:
    try:
        return _entries(data.resolve().parent)
    except OSError:
        return []


def _has_namesake(path: Path, stems: Counter[str]) -> bool:
    """Whether a table is named after another of the files whose stems, with its own, are given."""
    if path.suffix.lower() not in _TABLES:
        return False
    name = stem(path)
    starts = [name[:end] for end in range(len(name)) if not name[end].isalnum()]
    return stems[name] > 1 or any(start in stems for start in starts)


def _holds_classes(path: Path, is_likely: bool) -> bool:
    """By its name or its header. Where `is_likely`, any table that starts with a node will do."""
    header = ""
    try:
        if not path.is_file():
            return False
        if path.suffix.lower() in _TABLES:
            with path.open(encoding="utf-8-sig", errors="replace") as file:
                header = file.readline(1000)
    except OSError:
        return False
    if _EDGE_HEADER.search(header):
        return False
    if _CLASS_FILE.fullmatch(split_suffix(path.name)[0]):
        return True
    return bool(_NODE_HEADER.match(header) and (is_likely or _CLASS_HEADER.search(header)))
