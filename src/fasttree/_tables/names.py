"""What the names of a table's columns say about them."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence

# Ends the name of a column in which an opening apostrophe is not part of the label.
ESCAPED = " (escaped)"
_END_NAMES = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "trg"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("fromnode", "tonode"),
    ("sourcenode", "targetnode"),
    ("startid", "endid"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("id1", "id2"),
    ("protein1", "protein2"),
    ("proteina", "proteinb"),
    ("gene1", "gene2"),
    ("genea", "geneb"),
    ("interactora", "interactorb"),
    ("character1", "character2"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("nodefrom", "nodeto"),
    ("startnode", "endnode"),
    ("parent", "child"),
    ("participanta", "participantb"),
    ("subject", "object"),
    ("bait", "prey"),
    ("ego", "alter"),
    ("citing", "cited"),
    ("follower", "followee"),
    ("regulator", "target"),
)
_END_KEYS = [(a + end, b + end) for a, b in _END_NAMES for end in ("", "id", "name")]
_SOURCE_KEYS = frozenset(source for source, _ in _END_KEYS)
# Pairs that head two columns, but are too likely as labels to settle that they do.
_WEAK_PAIRS = (("u", "v"), ("i", "j"), ("head", "tail"), ("left", "right"), ("start", "end"))
# The words in one string may name the same nodes, as a user may be an author.
_KINDS = (
    "user customer client person people author actor member student patient employee buyer "
    "reviewer reader listener player director voter donor inventor teacher doctor seller",
    "item product movie film book song track album game paper article document doc post video "
    "recipe business restaurant hotel patent bill anime joke repo repository page question work",
    "group club event meeting course class team committee board project company firm community",
    "tag word term keyword topic category genre skill ingredient hashtag",
    "artist",
    "order basket transaction invoice session",
    "gene protein",
    "disease phenotype",
    "drug compound chemical",
    "plant",
    "pollinator",
    "site location venue store shop",
    "species",
)
_KIND_OF = {word: kind for kind, words in enumerate(_KINDS) for word in words.split()}
# These name a node by its tie to another of the same kind.
_ROLE = re.compile(
    r"friend|follow|parent|child|manager|boss|supervis|neighbo|other|relat|repl|ref|next|prev"
    r"|source|target|src|dst|dest|orig|from|^to|start|end|send|rec|call|node|vertex|root"
)
_HEADING = re.compile(r"(name|id|node|friend|neighbou?r|partner|source|target)s?")
_ROW_ID = re.compile(r"(edge|row|link|interaction|record)?(id|index|idx|key|no|nr|number)|row|edge")
_ID_SUFFIX = re.compile(r"(id|ids|idx|no|nr|num|number|code|key|name)$")
_NUMERAL = re.compile(r"[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?|-?inf")
_DIGITS = re.compile(r"\d+")
_PUNCTUATION = re.compile(r"[\W_]")


def name_key(name: Hashable) -> str:
    """A column's name without its letter case, blanks and punctuation."""
    text = str(name).removesuffix(ESCAPED).casefold()
    return text if text.isalnum() else _PUNCTUATION.sub("", text)


def known_ends(names: Sequence[Hashable]) -> tuple[int, int] | None:
    keys = list(map(name_key, names))
    if not _SOURCE_KEYS.isdisjoint(keys):
        for source, target in _END_KEYS:
            if source in keys and target in keys:
                return keys.index(source), keys.index(target)
    # BioGRID and PSI-MITAB put the kind of id first, as in "Entrez Gene Interactor A".
    for i, key in enumerate(keys[:-1]):
        if key.endswith("interactora") and keys[i + 1] == key[:-1] + "b":
            return i, i + 1
    return None


def may_name_ends(cells: Iterable[str]) -> bool:
    """A quick test for many rows at once: if it fails, `known_ends` finds none in any of them."""
    keys = {name_key(cell) for cell in cells if not cell.isdigit()}
    return not _SOURCE_KEYS.isdisjoint(keys) or any(key.endswith("interactora") for key in keys)


def is_numeral(text: str) -> bool:
    return _NUMERAL.fullmatch(text) is not None


def names_row_id(name: Hashable) -> bool:
    return _ROW_ID.fullmatch(name_key(name)) is not None


def is_series(names: Sequence[Hashable]) -> bool:
    """Whether these are one word with 1, 2 and so on, as over a survey's nominations."""
    if len(names) < 2 or not (stem := name_key(names[0]).removesuffix("1").rstrip("0")):
        return False
    return all(
        name_key(name) in (f"{stem}{i}", f"{stem}0{i}") for i, name in enumerate(names, start=1)
    )


def could_head_ends(first: str, second: str) -> bool:
    """Whether the words could head the two ends, as ``drug1`` and ``drug2`` do."""
    a, b = name_key(first), name_key(second)
    if _HEADING.fullmatch(a) or _HEADING.fullmatch(b):
        return True
    if (a, b) in _WEAK_PAIRS or (_ROLE.search(a) and _ROLE.search(b)):
        return True
    if _kind_of(first) is not None and _kind_of(second) is not None:
        return True
    return len(a) > 2 and a[:-1] == b[:-1] and a[-1] + b[-1] in ("12", "ab", "xy", "ij")


def shapes(labels: Iterable[str]) -> set[str]:
    """The labels without their numbers, so that ``n7`` and ``n12`` are alike."""
    return {_DIGITS.sub("0", label) for label in labels}


def styles(labels: Iterable[str]) -> set[tuple[bool, bool, bool]]:
    """Whether each is in lower case, is in upper case, and has a digit."""
    return {(x.islower(), x.isupper(), _DIGITS.search(x) is not None) for x in labels}


def resemble(words: Sequence[str], labels: Sequence[str]) -> bool:
    """Whether the words are built like the labels: of one stem and a number, or of one letter."""
    if tuple(words) in _WEAK_PAIRS:
        return False
    if not shapes(words).isdisjoint(shapes(labels)):
        return True
    return all(len(label) == 1 for label in (*words, *labels))


def are_two_kinds(first: Hashable, second: Hashable) -> bool:
    """Whether the names are of things that cannot be the same, such as users and films."""
    kind = _kind_of(str(first))
    return kind is not None and _kind_of(str(second)) not in (None, kind)


def are_two_ids(first: Hashable, second: Hashable) -> bool:
    """Whether the names are those of two things' ids, and nothing says that they are one kind."""
    a, b = name_key(first), name_key(second)
    if not (a.endswith("id") and b.endswith("id")) or min(len(a), len(b)) < 5:
        return False
    kind = _kind_of(str(first))
    if _ROLE.search(a) or _ROLE.search(b) or (kind is not None and kind == _kind_of(str(second))):
        return False
    return a[:3] != b[:3] and a[-5:] != b[-5:]


def _kind_of(name: str) -> int | None:
    word = _ID_SUFFIX.sub("", name_key(name))
    return _KIND_OF.get(word, _KIND_OF.get(word.removesuffix("s")))
