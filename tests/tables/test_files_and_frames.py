"""A CSV and its data frame follow one rule for the ends and the weight."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft
from fasttree._util.errors import collect_warnings

pd = pytest.importorskip("pandas")

NAMES = ["from", "to", "Source", "Target", "a", "b", "km", "Weight", "value", "__index_level_0__"]


def from_file(text, **options):
    return ft.read(io.StringIO(text), format="csv", **options)


def from_frame(text, **options):
    return ft.as_graph(pd.read_csv(io.StringIO(text)), **options)


def outcome(load, text, **options):
    with collect_warnings() as warnings:
        try:
            graph = load(text, **options)
        except ValueError:
            return "refused"
    weights = None if graph.weights is None else graph.weights.tolist()
    # Only a file has a format to advise.
    messages = [str(x).partition(";")[0] if "matrix" in str(x) else str(x) for x in warnings]
    return graph.labels.tolist(), graph.edges().tolist(), weights, messages


@given(st.data())
def test_a_csv_and_its_frame_give_one_graph_and_the_same_warnings(data):
    names = data.draw(st.sampled_from([[], ["Unnamed: 0"]]))
    names = names + data.draw(st.lists(st.sampled_from(NAMES), min_size=2, max_size=5, unique=True))
    row = st.lists(st.integers(0, 9), min_size=len(names), max_size=len(names))
    rows = data.draw(st.lists(row, min_size=1, max_size=6))
    text = "".join(",".join(map(str, row)) + "\n" for row in [names, *rows])
    column = st.sampled_from([*names, "absent"]) | st.integers(0, len(names))
    options = {
        "columns": data.draw(st.none() | st.tuples(column, column)),
        "weight": data.draw(st.sampled_from([None, True]) | column),
    }
    assert outcome(from_file, text, header=True, **options) == outcome(from_frame, text, **options)


@pytest.mark.parametrize("load", [from_file, from_frame])
class TestBoth:
    def test_the_weight_may_precede_the_ends(self, load):
        graph = load("km,from,to\n12,Ayr,Troon\n", weight=True)
        assert (graph.labels.tolist(), graph.weights.tolist()) == (["Ayr", "Troon"], [12])

    @pytest.mark.parametrize("name", ["km", "Distance (km)", "edge_cost", "Weight"])
    def test_a_quantity_before_the_ends_is_the_weight_without_a_warning(self, load, name):
        assert outcome(load, f"{name},from,to\n12,a,b\n", weight=True)[2:] == ([12], [])

    @pytest.mark.parametrize("name", ["id", "edge_id", "year", "account"])
    def test_any_other_column_before_the_ends_is_a_guess(self, load, name):
        text = f"{name},from,to\n12,a,b\n"
        message = f"the column '{name}' was taken for the weights; name one with weight="
        assert outcome(load, text, weight=True)[2:] == ([12], [message])
        assert outcome(load, text, weight=name)[2:] == ([12], [])

    @pytest.mark.parametrize("first", ["Unnamed: 0", ""])
    @pytest.mark.parametrize("labels", [[7, 8, 9], ["x", "y", "z"]])
    def test_saved_row_numbers_are_no_end(self, load, first, labels):
        text = "{},a,b\n0,{},{}\n1,{},{}\n".format(first, *labels[:2], *labels[1:])
        message = "the columns ['a', 'b'] were taken for the ends; set columns="
        assert outcome(load, text) == (labels, [[0, 1], [1, 2]], None, [message])

    @pytest.mark.parametrize("kind", [TypeError, ValueError])
    def test_text_is_no_pair_of_columns(self, load, kind):
        with pytest.raises(kind, match="columns must be a pair"):
            load("a,b\n1,2\n", columns="ab")


def test_a_label_like_a_name_for_row_numbers_survives_writing():
    file = io.StringIO()
    ft.write(ft.Graph.from_edges([("Unnamed: 0", "x")], weights=[2]), file, format="tsv")
    assert ft.read(io.StringIO(file.getvalue())).labels.tolist() == ["Unnamed: 0", "x"]
