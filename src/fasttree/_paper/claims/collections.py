"""The claims about whole collections of real networks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from fasttree._paper.claims.claim import READINGS, Claim, Finding, figures, variant
from fasttree._paper.published import COLLECTIONS, match, printed_ranges, ranges_of
from fasttree._paper.rows import Row, column, distinct, select
from fasttree._paper.settings import GRAPH

# Where the paper finds Kruskal as good as breadth-first search.
_TIED = ("users", "internet")
_GROWING = ("citations", "collaborations")
_UNRELATED = ("proteins", "friendships")
_PARTS = {
    "edges; clustering": ("n_edges", "clustering"),
    "mean degree": ("mean_degree",),
    "mean distance": ("mean_distance",),
}


def is_the_papers(row: Row) -> bool:
    """Whether a row of our Table 1 has the paper's number of networks and range of sizes."""
    theirs = COLLECTIONS.get(row["paper_row"])
    ours = (row["networks"], (row["n_nodes_min"], row["n_nodes_max"]))
    return theirs is not None and ours == (theirs.networks, theirs.ranges[0])


def statistics(table1: list[Row]) -> Iterator[Claim]:
    for row in table1:
        if not row["paper_row"]:
            continue
        published, subject = COLLECTIONS[row["paper_row"]], f"Table 1, {row['collection']}"
        theirs, ours = printed_ranges(published.ranges), printed_ranges(ranges_of(row))
        if not is_the_papers(row):
            yield Claim(
                subject,
                f"N = {published.networks}, n = {theirs['n_nodes']}",
                "Needs the paper's own networks",
                [Finding("", f"N = {row['networks']}, n = {ours['n_nodes']}", None)],
            )
            continue
        for part, keys in _PARTS.items():
            a, b = ("; ".join(side[key] for key in keys) for side in (theirs, ours))
            rule = "Equal to the printed digits"
            yield Claim(f"{subject}: {part}", a, rule, [Finding("", b, a == b)])


def shortest(rows: list[Row]) -> Iterator[Claim]:
    def lead(name: str, key: str, rivals: tuple[str, ...]) -> float:
        """The geometric mean of the best rival's figure over that of bfs."""
        own = select(rows, collection=name)
        logs = [np.log(column(own, key, method=m) / column(own, key, method="bfs")) for m in rivals]
        return float(np.exp(np.mean(logs, axis=1).min()))

    names = distinct(rows, "collection")
    tied = [name for name in names if match(name) in _TIED]
    others = [name for name in names if name not in tied]
    for key in ("mean_distance", "diameter"):
        findings = []
        for r in READINGS:
            leads = {name: lead(name, key, (r.prim, r.kruskal)) for name in others}
            holds = min(leads.values()) > 1 if leads else None
            findings.append(Finding(variant(r, "prim", "kruskal"), _by_name(leads), holds))
        yield Claim(
            f"Outside users and internet: the tree with the least {key.replace('_', ' ')}",
            "BFS",
            "The better rival's over BFS's, as a collection's geometric mean, is over 1 in each",
            findings,
        )
    findings = []
    for r in READINGS:
        leads = {name: lead(name, "mean_distance", (r.kruskal,)) for name in tied}
        holds = all(0.8 <= value <= 1.25 for value in leads.values()) if leads else None
        findings.append(Finding(variant(r, "kruskal"), _by_name(leads), holds))
    subject = "Users and internet: Kruskal trees' mean distance over BFS trees'"
    yield Claim(subject, "alike", "The geometric mean is 0.8 to 1.25 in each", findings)


def growth(rows: list[Row], table1: list[Row]) -> Iterator[Claim]:
    peaks, powers = [], []
    for row in table1:
        own = select(rows, collection=(name := row["collection"]))
        n = column(own, "n_nodes", method=GRAPH)
        if row["paper_row"] in _GROWING and is_the_papers(row):
            peak = int(n[column(own, "mean_distance", method=GRAPH).argmax()])
            peaks.append(Finding(name, f"n = {peak:,}", 250 <= peak <= 1000))
        elif row["paper_row"] in _GROWING:
            peaks.append(Finding(name, "other networks", None))
        elif row["paper_row"] in _UNRELATED:
            powers.append(_power_of_log(name, n, column(own, "mean_distance", method="bfs")))
    if peaks:
        rule = "At n = 250 to 1,000; needs the paper's own networks"
        yield Claim("Growing networks: where mean distance peaks", "n ≈ 500", rule, peaks)
    if powers:
        rule = "Mean distance fits (log n)^a with a at most 1.25; needs 5 sizes over 100"
        yield Claim("Unrelated networks: growth in BFS trees", "log n at most", rule, powers)


def _power_of_log(name: str, n: Any, distance: Any) -> Finding:
    if len(set(n[n > 100])) < 5:
        return Finding(name, "too few networks", None)
    power = float(np.polyfit(np.log(np.log(n[n > 100])), np.log(distance[n > 100]), 1)[0])
    return Finding(name, f"a = {power:.2f}", power <= 1.25)


def spread(rows: list[Row]) -> Iterator[Claim]:
    large = [row for row in rows if row["n_nodes"] >= 10_000]
    low, high = [], []
    for r in READINGS:
        names = variant(r, "spread"), variant(r, "prim", "kruskal", "spread")
        if not large:
            low.append(Finding(names[0], "no such network", None))
            high.append(Finding(names[1], "no such network", None))
            continue
        most = [column(large, r.spread, method=m).max() for m in (GRAPH, "bfs", r.prim, r.kruskal)]
        low.append(Finding(names[0], figures(most[:2]), bool(max(most[:2]) < 1)))
        high.append(Finding(names[1], figures(most[2:]), bool(min(most[2:]) > 1)))
    subject = "n ≥ 10,000: the greatest c_d of"
    yield Claim(f"{subject} networks / BFS trees", "below 1", "Both are under 1", low)
    yield Claim(f"{subject} Prim / Kruskal trees", "above 1", "Both are over 1", high)


def balance(rows: list[Row]) -> Iterator[Claim]:
    least, tenth = [], []
    for r in READINGS:
        index = np.array([column(rows, "sackin", method=m) for m in ("bfs", r.prim, r.kruskal)])
        index = index[:, np.isfinite(index).all(axis=0)]
        name, count = variant(r, "prim", "kruskal"), index.shape[1]
        wins = int((index[0] < index[1:]).all(axis=0).sum())
        least.append(Finding(name, f"{wins} of {count}", wins >= 0.9 * count if count else None))
        prim, kruskal = (10 * index[0] < index[1:]).sum(axis=1).tolist()
        holds = max(prim, kruskal) >= 0.25 * count if count else None
        tenth.append(Finding(name, f"{prim} / {kruskal} of {count}", holds))
    subject = "Networks where BFS trees have the least Sackin's index"
    yield Claim(subject, "nearly all", "90% or more of those where it is defined", least)
    subject = "Networks where it is under a tenth of Prim's / Kruskal's"
    yield Claim(subject, "many", "Either count is 25% or more", tenth)


def _by_name(values: dict[str, float]) -> str:
    return ", ".join(f"{name} {x:.2f}" for name, x in values.items()) or "no such collection"
