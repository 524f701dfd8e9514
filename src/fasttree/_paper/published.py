"""The paper's tables, and which of their rows a collection's name stands for."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from fasttree._paper.rows import Row

CITATION = (
    "Lovro Šubelj, “Computing well-balanced spanning trees of unweighted networks”, "
    "Algorithms 18(12):760, 2025, doi:10.3390/a18120760"
)

# The columns of Table 1, with the decimals that it prints.
STATISTICS = {"n_nodes": 0, "n_edges": 0, "mean_degree": 1, "mean_distance": 2, "clustering": 2}


class Published(NamedTuple):
    # A pattern for one word of a folder's name: the kind of network, or the paper's source of it.
    words: str
    networks: int
    # The least and the greatest of each of `STATISTICS`.
    ranges: tuple[tuple[float, float], ...]
    # Table 2: breadth-first search, then Prim.
    milliseconds: tuple[float, float]
    megabytes: tuple[float, float]
    # Whether a power law fits the degrees of the largest network, and of its breadth-first tree.
    power_law: tuple[bool, bool]


COLLECTIONS = {
    "citations": Published(
        "citations?|aps",
        46,
        ((3, 37_511), (2, 135_260), (1.3, 7.2), (1.33, 21.79), (0.00, 0.27)),
        (13.33, 62.58),
        (14.88, 53.89),
        (False, True),
    ),
    "collaborations": Published(
        "collaborations?|coauthors(hips?)?|sicris",
        25,
        ((18, 1_735), (42, 6_710), (4.1, 7.7), (1.85, 8.75), (0.46, 0.75)),
        (0.97, 2.55),
        (5.03, 10.05),
        (False, True),
    ),
    "proteins": Published(
        "proteins?|ppi|biogrid|interactomes?",
        40,
        ((5, 19_961), (4, 238_886), (1.6, 83.1), (1.47, 6.06), (0.00, 0.52)),
        (8.22, 108.69),
        (10.23, 195.33),
        (True, True),
    ),
    "users": Published(
        "users?|mathoverflow|overflow",
        75,
        ((2, 20_969), (1, 86_137), (1.0, 10.1), (1.00, 3.80), (0.00, 0.17)),
        (6.03, 78.61),
        (9.91, 145.95),
        (False, True),
    ),
    "friendships": Published(
        "friendships?|facebook|fb",
        97,
        ((762, 41_536), (16_651, 1_590_651), (39.1, 116.2), (2.24, 3.21), (0.19, 0.41)),
        (31.71, 340.36),
        (27.90, 386.37),
        (False, False),
    ),
    "internet": Published(
        # "as" is an English word too, so it counts only as the whole name.
        "internet|autonomous|oregon|routeviews|^as$",
        733,
        ((103, 6_474), (239, 12_572), (3.4, 4.7), (2.65, 3.98), (0.16, 0.29)),
        (1.37, 31.16),
        (3.52, 68.52),
        (True, True),
    ),
}


def match(name: str) -> str:
    """The key in `COLLECTIONS` that the name points to, or "" if it points to none or several."""
    words = " ".join(re.findall(r"[^\W\d_]+", name.casefold()))
    keys = [key for key, row in COLLECTIONS.items() if re.search(rf"\b(?:{row.words})\b", words)]
    return keys[0] if len(keys) == 1 else ""


def printed_ranges(ranges: Iterable[tuple[float, float]]) -> dict[str, str]:
    """The range of each of `STATISTICS`, as Table 1 rounds it."""
    return {
        key: f"{low:,.{decimals}f} to {high:,.{decimals}f}"
        for (key, decimals), (low, high) in zip(STATISTICS.items(), ranges, strict=True)
    }


def ranges_of(row: Row) -> list[tuple[float, float]]:
    """A row of our Table 1, in the form of `Published.ranges`."""
    return [(row[f"{key}_min"], row[f"{key}_max"]) for key in STATISTICS]
