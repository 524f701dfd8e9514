"""Stored results must go on loading and printing. Never rewrite these files.

Version 0.1.0 wrote them, in protocols 4 and 5, and they name its private modules. results.json has
each result's fields, and what that version printed.
"""

import io
import json
import pickle
from pathlib import Path

import pytest

import fasttree as ft

FOLDER = Path(__file__).with_name("pickles")
PINNED = json.loads((FOLDER / "results.json").read_text())
TYPES = {
    "exact distances": ft.Distances,
    "sampled distances": ft.Distances,
    "power law": ft.PowerLaw,
    "compare": ft.Comparison,
    "compare with centrality": ft.Comparison,
    "compare_many": ft.Comparison,
}


@pytest.mark.parametrize("protocol", [4, 5])
@pytest.mark.parametrize("name", TYPES)
def test_a_stored_result_loads_whole_and_prints(name, protocol):
    result = pickle.loads((FOLDER / f"results-{protocol}.pickle").read_bytes())[name]
    assert type(result) is TYPES[name]
    fields = result._asdict() if isinstance(result, tuple) else result.rows
    # As text, so that NaN equals NaN and the order counts.
    assert json.dumps(fields) == json.dumps(PINNED[name]["fields"])
    assert repr(result).splitlines() == PINNED[name]["printed"]
    if isinstance(result, ft.Comparison):
        assert "<th>bfs</th>" in result._repr_html_()


def test_a_new_pickle_names_only_public_paths():
    named = set()

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(f"{module}.{name}")
            return super().find_class(module, name)

    grid = ft.generators.triangular_lattice(4)
    results = [
        ft.distances(grid),
        ft.distances(grid, samples=3, rng=0),
        ft.fit_power_law(grid.degree, bootstrap=2, rng=0),
        ft.compare(grid, trials=2, centrality=True),
        ft.compare_many([grid, io.BytesIO(b"a b\nc\n"), [[0, 2**40]]], trials=2),
    ]
    assert results[-1].rows[-1]["error"]
    assert repr(Recorder(io.BytesIO(pickle.dumps(results))).load()) == repr(results)
    assert named == {"fasttree.Comparison", "fasttree.Distances", "fasttree.PowerLaw"}
