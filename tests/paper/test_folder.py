"""Finding networks, their classes and the paper's rows, whatever the files are called."""

import pytest

from fasttree._paper.experiments import collection
from fasttree._paper.folder import find_collections
from fasttree._paper.published import match
from fasttree._paper.results import Results
from fasttree._paper.settings import Settings

RING = "1 2\n2 3\n3 4\n4 1\n"
TABLE = "1,x\n2,x\n3,y\n4,y\n"
PARTITION = "*Vertices 4\n7\n7\n8\n8\n"
PAJEK = '*vertices 4\n1 "a" 5\n2 "b" 5\n3 "c" 6\n4 "d" 6\n*edges\n1 2\n2 3\n3 4\n'


def run_on(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    results = Results()
    for found in find_collections(root / "data", root / "data/out", results.notes):
        collection.measure(found, Settings(False, 0, 1, False), results)
    return results, {f"{row['collection']}/{row['network']}" for row in results.networks}


@pytest.mark.parametrize(
    ("name", "text", "classes"),
    [
        ("data/a/ring.clu", PARTITION, [7, 7, 8, 8]),
        ("data/a/ring_party.csv", f"id,party\n{TABLE}", list("xxyy")),
        ("data/a/classes.csv", TABLE, list("xxyy")),
        ("data/a.clu", PARTITION, [7, 7, 8, 8]),
        ("data/Ring.csv", f"node,field\n{TABLE}", list("xxyy")),
        ("ring-classes.csv", f"node,class\n{TABLE}", list("xxyy")),
    ],
)
def test_classes_are_found_beside_the_network_or_its_folder(tmp_path, name, text, classes):
    results, names = run_on(tmp_path, {"data/a/ring.txt": RING, name: text})
    (coloured,) = results.coloured
    assert coloured.graph.node_data[coloured.classes].tolist() == classes
    assert (names, results.notes) == ({"a/ring.txt"}, [])


def test_a_table_is_taken_for_classes_only_if_named_after_another_of_many_files(tmp_path):
    folder = tmp_path / "data/a"
    folder.mkdir(parents=True)
    networks = [*(f"day{day}.csv" for day in range(3000)), "day1.txt"]
    classes = ["day1.csv", "day2-party.csv"]
    for name in networks + classes:
        (folder / name).write_text("id,party\n1,2\n")
    (found,) = find_collections(tmp_path / "data", tmp_path / "out", [])
    assert [path.name for path in found.class_files] == classes
    assert {path.name for path in found.files} == {*networks} - {*classes}


@pytest.mark.parametrize(
    ("more", "classes"), [({}, [5, 5, 6, 6]), ({"data/a/x.clu": PARTITION}, [7, 7, 8, 8])]
)
def test_a_networks_own_classes_yield_to_a_file(tmp_path, more, classes):
    (coloured,) = run_on(tmp_path, {"data/a/x.net": PAJEK, **more})[0].coloured
    assert coloured.graph.node_data[coloured.classes].tolist() == classes


def test_classes_that_do_not_fit_cost_only_the_picture(tmp_path):
    files = {"data/a/ring.txt": RING, "data/a/ring.clu": "*Vertices 2\n1\n2\n"}
    results, names = run_on(tmp_path, files | {"data/ring2.clu": PARTITION})
    assert (names, results.coloured) == ({"a/ring.txt"}, [])
    assert [note.split(":")[0] for note in results.notes] == [
        "ring2.clu",
        "ring.clu, as classes of a/ring.txt",
    ]


def test_what_is_no_network_is_skipped_with_a_note(tmp_path):
    skipped = {
        "a/README": "two words\n",
        "a/origin.txt": "These came from a survey.\nPlease cite it when you use them.\n",
        "a/empty.txt": "",
        "a/cut.graphml": "<graphml><graph>",
        "loose.txt": RING,
    }
    kept = {"a/out.ring": RING, "a/2020/ring.txt": RING, "a/groups.csv": "source,target\n1,2\n"}
    files = skipped | kept | {"a/.hidden": RING, "out/networks.csv": TABLE}
    results, names = run_on(tmp_path, {f"data/{name}": text for name, text in files.items()})
    assert names == set(kept)
    assert sorted(note.split(": skipped")[0] for note in results.notes) == sorted(skipped)


def test_a_flat_folder_is_one_collection_of_largest_components(tmp_path):
    results, names = run_on(tmp_path, {"data/ring.txt": f"{RING}8 9\n"})
    assert names == {"data/ring.txt"}
    assert results.table1[0]["n_nodes_max"] == 4


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("Paper citations", "citations"),
        ("facebook100", "friendships"),
        ("AS-733", "internet"),
        ("protein_interactions", "proteins"),
        ("maps", ""),
        ("roads as graphs", ""),
        ("facebook-users", ""),
    ],
)
def test_a_name_matches_one_row_or_none(name, row):
    assert match(name) == row
