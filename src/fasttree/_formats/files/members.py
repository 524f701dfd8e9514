"""Which of an archive's files are networks, and which one to read."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from fasttree import _formats
from fasttree._formats.choice import listing
from fasttree._formats.files import compression
from fasttree._formats.files.archives import Member
from fasttree._util.arguments import show
from fasttree._util.errors import FormatError
from fasttree._util.messages import argument

_HIDDEN = re.compile(r"(^|/)(__MACOSX/|\.[^./])")
_DOCUMENT = re.compile(
    r"(?i)(read_?me|licen[cs]e|copying|citation|changelog|(md5|sha\d+|check)sums?)(?![a-z]).*"
    r"|.*[-_.]read_?me(\.txt)?"
    r"|.*\.(md|rst|tex|bib|html?|pdf|docx?|rtf|png|jpe?g|gif|svg|eps|ya?ml|toml|ini|log"
    r"|py|ipynb|r|m|sh|js|css)"
)
# What comes with a network at Netzschleuder, Network Repository, SNAP and OGB.
_ATTRIBUTES = re.compile(
    r"(?i)gprops\.csv|(.*[-_. ])?(nodes?|nodelist|vertices)\.(csv|tsv|txt)"
    r"|.*[._](node|link|edge|graph)_(labels|attrs|attributes|idx|indicator)(\.txt)?"
    r"|.*\.(nodes|types|labels|clu|vec|circles|feat|egofeat|featnames)"
    r"|(num-(node|edge)-list|(node|edge)[-_](label|feat|year))\.csv"
)
# How a network's name ends, and those of its attributes: at SuiteSparse, SNAP and LINQS.
_COMPANIONS = {
    ".mtx": [f"_{x}.{y}" for x in ("coord", "nodename", "b", "x") for y in ("mtx", "txt")],
    "edges.csv": ["target.csv", "features.csv", "features.json", "genres.json"],
    ".cites": [".content"],
}
_EDGE_TABLE = re.compile(r"(?i)(edge|link)(?=(s|list)?\.(csv|tsv|txt)(\.gz|\.bz2|\.xz)?$)")
# Three words in a row, as in a sentence; or a field of a form, such as "Source: Zachary".
_PROSE = re.compile(rb"[A-Za-z]{2} [a-z]+ [a-z]{2}|^[A-Za-z ]+: +\S")
_FIELDS = (rb"\t", rb",(?! [a-z]+ )", rb";(?! [a-z]+ )", rb"\|", rb" +(?![^{]*\})")
_NUMBER = re.compile(rb"[-+.\d]+([eE][-+]?\d+)?")
_TABLES = ("edgelist", "csv", "tsv", "json", None)


class Pick(NamedTuple):
    """`network` is what is left of that option, to pick within the file."""

    member: Member
    network: int | str | None
    # Whether `network` also fits the file itself, so that a format with one network ignores it.
    is_named: bool = False
    # A table of the network's nodes.
    nodes: Member | None = None


def pick(members: list[Member], network: int | str | None) -> Pick:
    files = [x for x in members if not _HIDDEN.search(x.name)] or members
    # Of two with one name, the later is an update.
    files = list({x.name: x for x in files}.values())
    networks = files if len(files) == 1 else _find_networks(files)
    chosen = _choose(files, networks, network)
    name = _EDGE_TABLE.sub("node", chosen.member.name).lower()
    nodes = (x for x in files if x.name.lower() == name and x is not chosen.member)
    return chosen._replace(nodes=next(nodes, None))


def _choose(files: list[Member], networks: list[Member], network: int | str | None) -> Pick:
    if isinstance(network, str):
        for member in files:
            if network in (member.name, member.name.removeprefix("./")):
                return Pick(member, None)
        for member in files:
            if network.startswith(member.name + "/"):
                inner = network[len(member.name) + 1 :]
                return Pick(member, int(inner) if re.fullmatch("[0-9]{1,9}", inner) else inner)
        named = [x for x in networks if network in _short_names(x)]
        if named and len(networks) == 1 and network != _base_name(named[0]):
            return Pick(named[0], network, True)
        named = named or [x for x in files if network == _base_name(x)]
        if len(named) == 1:
            return Pick(named[0], None)
    if len(networks) == 1:
        return Pick(networks[0], network, network == 0)
    if isinstance(network, int) and network < len(networks):
        return Pick(networks[network], None)
    if not files:
        raise FormatError("the archive holds no file")
    if not networks:
        names = ", ".join(repr(x.name) for x in files[:10])
        raise FormatError(
            "no file in the archive looks like a network; name one with "
            + argument("network")
            + f" from {names}"
        )
    cause = "" if network is None else f"{show(network)} does not name one network; "
    raise FormatError(
        cause
        + f"the archive holds {len(networks):,} networks; pick with "
        + argument("network")
        + f" from {listing([x.name for x in networks])}"
    )


def _base_name(member: Member) -> str:
    return re.split(r"[/\\]", member.name)[-1]


def _content_name(member: Member) -> str:
    return compression.split_suffix(_base_name(member))[0]


def _short_names(member: Member) -> tuple[str, ...]:
    """With and without a suffix. KONECT calls the network ``x`` ``out.x``."""
    name = _content_name(member)
    return _base_name(member), name, name.rpartition(".")[0] or name, name.removeprefix("out.")


def _find_networks(files: list[Member]) -> list[Member]:
    """By their names, and then by their first lines."""
    files = [x for x in files if x.size and not _DOCUMENT.fullmatch(_content_name(x))]
    names = set(map(_content_name, files))
    is_konect = any(name.startswith("out.") for name in names)

    def holds_attributes(name: str) -> bool:
        if is_konect and name.startswith(("meta.", "ent.", "rel.")):
            return True
        owners = (
            name.removesuffix(ending) + owner
            for owner, endings in _COMPANIONS.items()
            for ending in endings
            if name.endswith(ending)
        )
        return bool(_ATTRIBUTES.fullmatch(name)) or not names.isdisjoint(owners)

    return [x for x in files if not holds_attributes(_content_name(x)) and _may_be_network(x)]


def _may_be_network(member: Member) -> bool:
    """In doubt it is one, since several networks are listed and a dropped one is never seen."""
    format = _formats.by_suffix(_content_name(member))
    if format not in _TABLES:
        return True
    head = (
        member.sample().removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    )
    if compression.detect(head) or b"\0" in head:
        return format is not None or _content_name(member) != _base_name(member)
    if head.lstrip().startswith(b"{") and member.size == len(head) and b'":' in head:
        return _formats.NETWORK_IN_JSON.search(head) is not None
    if _formats.by_content(head):
        return True
    lines = [line.strip() for line in head.split(b"\n")[: None if member.size == len(head) else -1]]
    lines = [line for line in lines if line and line[:1] not in b"#%"]
    if not lines:
        return member.size > len(head)
    is_one_column = not any(re.search(rb"[\s,;|]", line) for line in lines)
    is_prose = 4 * sum(bool(_PROSE.search(line)) for line in lines) >= len(lines)
    return not is_one_column and (not is_prose or _is_table(lines))


def _is_table(lines: list[bytes]) -> bool:
    """Whether most lines have equally many fields. Between spaces, a fourth must be a number."""
    for separator in _FIELDS:
        rows = [re.split(separator, line) for line in lines]
        if separator is _FIELDS[-1]:
            rows = [
                x for x in rows if not x[0].endswith(b":") and all(map(_NUMBER.fullmatch, x[3:]))
            ]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if widths and 4 * max(widths.values()) >= 3 * len(lines):
            return True
    return False
