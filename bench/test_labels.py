"""Reading a large CSV file whose nodes have names, or ids too sparse for a table."""

import uuid

import numpy as np
import pytest

import fasttree as ft

from harness import Peer, Target, library
from harness.huge import Huge
from harness.peers import scipy_build

LABELS = {
    "short": lambda n, rng: [f"n{node}" for node in range(n)],
    "names": lambda n, rng: [f"Person {node}" for node in range(n)],
    "UUIDs": lambda n, rng: [str(uuid.UUID(bytes=rng.bytes(16))) for _ in range(n)],
    "quoted": lambda n, rng: [f"Family {node % 997}, Given {node}" for node in range(n)],
    "weighted": lambda n, rng: [f"n{node}" for node in range(n)],
    "64-bit ids": lambda n, rng: rng.choice(2**62, n, replace=False),
    "short, mean degree 2": lambda n, rng: [f"n{node}" for node in range(n)],
}


def with_pandas(path):
    pandas = library("pandas")
    table = pandas.read_csv(path, engine="pyarrow")
    codes, names = pandas.factorize(pandas.concat([table["source"], table["target"]]))
    return names, scipy_build(*codes.astype(np.int32).reshape(2, -1), len(names))


def with_polars_enum(path):
    polars = library("polars")
    table = polars.read_csv(path)
    ends = polars.concat([table["source"], table["target"]])
    names = ends.unique()
    if ends.dtype == polars.String:
        codes = ends.cast(polars.Enum(names)).to_physical()
    else:
        codes = ends.replace_strict(names, polars.int_range(len(names), eager=True))
    return names, scipy_build(*codes.cast(polars.Int32).to_numpy().reshape(2, -1), len(names))


def with_polars_categorical(path):
    polars = library("polars")
    kind = polars.Categorical(polars.Categories.random())
    table = polars.read_csv(path, schema_overrides={"source": kind, "target": kind})
    ends = (table[end].to_physical().to_numpy().view(np.int32) for end in ("source", "target"))
    names = kind.categories.to_series()
    return names, scipy_build(*ends, len(names))


def with_polars_join(path):
    polars = library("polars")
    table = polars.read_csv(path)
    ends = polars.concat([table["source"], table["target"]]).to_frame("name").lazy()
    names = ends.unique().with_row_index().collect(engine="streaming")
    codes = ends.join(names.lazy(), "name", "left", maintain_order="left").select("index")
    codes = codes.collect(engine="streaming")["index"].to_numpy().view(np.int32)
    return names["name"], scipy_build(*codes.reshape(2, -1), len(names))


PEERS = {
    "pandas with Arrow, `factorize`": with_pandas,
    "Polars, `Enum`": with_polars_enum,
    "Polars, `Categorical`": with_polars_categorical,
    "Polars, a join": with_polars_join,
}


@pytest.mark.parametrize("kind", LABELS)
def test_read_labelled_csv(kind, quick, race, tmp_path):
    """The peers parse the weights, but are spared putting them in the matrix."""
    polars, rng = library("polars"), np.random.default_rng(0)
    m = 20_000 if quick else 5_000_000
    network = Huge(m if "degree 2" in kind else m // 10, m, tmp_path)
    labels = polars.Series(LABELS[kind](network.n, rng))
    source, target = (labels.gather(end) for end in network.ends)
    table = polars.DataFrame({"source": source, "target": target})
    options = {"weight": "weight", "combine": "sum"} if kind == "weighted" else {}
    if options:
        table = table.with_columns(weight=rng.random(m))
    table.write_csv(path := tmp_path / "edges.csv")

    def is_same(names, source, target):
        nodes = np.empty(network.n, np.int32)
        nodes[polars.Series(names.tolist()).arg_sort()] = labels.arg_sort()
        return not (scipy_build(nodes[source], nodes[target], network.n) != network.expected).nnz

    def peer(name):
        return Peer(
            name + " and SciPy",
            lambda _: PEERS[name](path),
            lambda result, _: is_same(result[0].to_numpy(), *result[1].nonzero()),
        )

    race(
        Target("`read`, a large CSV with labels", each=1.5),
        f"{m:,} edges, {kind}",
        lambda _: ft.read(path, **options),
        lambda graph, _: is_same(graph.labels, *graph.edges().T),
        arguments=range(3),
        against=[
            peer(name) for name in PEERS if labels.dtype == polars.String or "Categ" not in name
        ],
    )
    path.unlink()
