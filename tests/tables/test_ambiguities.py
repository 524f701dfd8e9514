"""What is noticed of a table. Each piece of advice is followed, and clean tables are quiet."""

import io
import itertools
import random

import pytest

import fasttree as ft
from fasttree._cli import main
from fasttree._util.errors import collect_warnings
from fasttree._util.messages import NO_VALUE, message_of


def from_text(text, **options):
    return ft.read(io.StringIO(text), **options)


def as_text(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def pairs_of(graph):
    return {frozenset(map(str, pair)) for pair in graph.labels[graph.edges()].tolist()}


def as_pairs(rows):
    return {frozenset(map(str, row)) for row in rows if row[0] != row[1]}


def warnings_of(load, text, **options):
    with collect_warnings() as caught:
        load(text, **options)
    return [message_of(warning) for warning in caught]


def follow(load, text, cause, *names, **options):
    """The graph under the first value that the warning of `cause` gives for each of `names`."""
    (message,) = [x for x in warnings_of(load, text, **options) if cause in x]
    advised = {x.name: x.value for x in reversed(message.arguments) if x.value is not NO_VALUE}
    with collect_warnings() as caught:
        graph = load(text, **options, **{name: advised[name] for name in names})
    assert not [warning for warning in caught if cause in str(warning)]
    return graph


def random_edges(n, m, seed=0):
    return random.Random(seed).sample(list(itertools.permutations(range(1, n + 1), 2)), m)


def word(number):
    return "".join("aeioubdklm"[int(digit)] for digit in str(number + 100))


@pytest.mark.parametrize("header", ["drug1,drug2", "desde,hasta", "Airport A,Airport B", "u,v"])
@pytest.mark.parametrize("size", [(3, 2), (30, 300)])
def test_an_unknown_header(header, size):
    rows = [(word(u), word(v)) for u, v in random_edges(*size)]
    text = f"{header}\n{as_text(rows)}"
    assert pairs_of(follow(from_text, text, "first row", "header")) == as_pairs(rows)
    assert not warnings_of(from_text, text, header=False)


def test_a_header_above_many_lone_pairs():
    rows = [(word(i).upper(), word(i + 50).upper()) for i in range(20)]
    assert pairs_of(
        follow(from_text, "this,that\n" + as_text(rows), "first", "header")
    ) == as_pairs(rows)


def test_a_header_among_the_rows_of_a_frame():
    frame = pytest.importorskip("pandas").DataFrame([("rx1", "rx2"), ("ab", "cd"), ("cd", "ef")])
    with pytest.warns(ft.InputWarning, match="load the table with a header"):
        ft.as_graph(frame)


@pytest.mark.parametrize(
    "header", ["id,bait,prey", "id,subject,object", "#Id,Symbol Interactor A,Symbol Interactor B"]
)
def test_known_ends_after_a_row_id(load_table, header):
    assert pairs_of(load_table(f"{header}\ne1,x,y\ne2,y,z\n")) == as_pairs(["xy", "yz"])


@pytest.mark.parametrize("row_id", [str, lambda i: f"e{i}", lambda i: 9000 + 3 * i])
@pytest.mark.parametrize("label", [str, word])
@pytest.mark.parametrize("order", [list, sorted])
def test_a_row_id(load_table, row_id, label, order):
    rows = [(label(u), label(v)) for u, v in order(random_edges(40, 300))]
    text = as_text((row_id(i), *row) for i, row in enumerate(rows))
    assert pairs_of(
        follow(load_table, "k,p,q\n" + text, "row id", "columns", **headed(load_table))
    ) == as_pairs(rows)
    assert pairs_of(follow(from_text, text, "row id", "columns")) == as_pairs(rows)


def headed(load):
    return {"header": True} if load.__name__ == "_csv" else {}


@pytest.mark.parametrize(("label", "relation"), [(str, word), (word, "r{}".format), (str, str)])
def test_a_relation(load_table, label, relation):
    rows = [(label(u), label(v)) for u, v in random_edges(200, 600)]
    text = as_text((u, relation(i % 4), v) for i, (u, v) in enumerate(rows))
    graph = follow(load_table, "h,r,t\n" + text, "relation", "columns", **headed(load_table))
    assert pairs_of(graph) == as_pairs(rows)
    assert pairs_of(follow(from_text, text, "relation", "columns")) == as_pairs(rows)


@pytest.mark.parametrize("stray", ["-", "\uff11"])
def test_one_stray_in_a_small_file(stray):
    (message,) = warnings_of(from_text, f"from,to\n{stray},{stray}\n1,2\n2,3\n")
    assert "except for 1" in message


@pytest.mark.parametrize("stray", ["-", "l2", "1.23457E+11", "#REF!"])
@pytest.mark.parametrize("place", [0, 50])
def test_text_among_integers(load_table, stray, place):
    rows = random_edges(40, 300)
    rows.insert(place, ("?", stray))
    (message,) = warnings_of(load_table, as_text([("from", "to"), *rows]))[:1]
    assert "integers, except for" in message or "two nodes" in message


def test_the_exponents_of_r_are_integers():
    with pytest.warns(ft.InputWarning, match=r"1e\+05 were read as integers"):
        graph = from_text("from,to\n1e+05,7\n100000,1.5e+07\n")
    assert (graph.labels.tolist(), graph.n_edges) == ([7, 100_000, 15_000_000], 2)
    assert from_text("1e+05 a\n").labels.tolist() == ["1e+05", "a"]


@pytest.mark.parametrize("twin", ["Le\xa0Café", "Le Cafe\u0301", "Le Café\u200b", "Le Café\xa0"])
def test_labels_that_look_the_same(load_table, twin):
    (message,) = warnings_of(load_table, f"from,to\nLe Café,x\nx,{twin}\n")
    assert "look the same" in message
    assert not warnings_of(load_table, f"from,to\ny,x\nx,{twin}\n")


@pytest.mark.parametrize(
    ("cause", "columns"),
    [
        ("name only 4 nodes", lambda i: (i % 2, 2020 + i % 3 % 2)),
        ("a loop", lambda i: (i / 2, i / 2)),
    ],
)
def test_rows_that_collapse(load_table, cause, columns):
    rows = random_edges(40, 300)
    text = "a,b,c,d\n" + as_text((*columns(i), *row) for i, row in enumerate(rows))
    assert cause in warnings_of(load_table, text)[-1]
    assert pairs_of(load_table(text, columns=("c", "d"))) == as_pairs(rows)


@pytest.mark.parametrize(
    "pairs",
    [
        list(itertools.product(range(12), repeat=2)),
        list(itertools.combinations(range(12), 2)),
        list(itertools.permutations(range(3), 2)),
        list(itertools.product(range(7), range(50, 61))),
        list(itertools.permutations(range(6), 2)) * 3,
    ],
)
@pytest.mark.parametrize("kind", [int, bool])
def test_all_pairs_with_zeros(load_table, pairs, kind):
    rows = [(u, v, kind((u + v) % 3 == 1)) for u, v in pairs]
    text, ties = "from,to,tie\n" + as_text(rows), as_pairs([row[:2] for row in rows if row[2]])
    assert pairs_of(follow(load_table, text, "all pairs", "zero_is_edge")) == ties
    wide = "from,to,age,tie\n" + as_text((u, v, 30, tie) for u, v, tie in rows)
    assert pairs_of(follow(load_table, wide, "all pairs", "weight", "zero_is_edge")) == ties
    assert pairs_of(follow(load_table, text, "all pairs", "zero_is_edge", weight=True)) == ties
    assert pairs_of(load_table(text, zero_is_edge=True)) == as_pairs(pairs)


@pytest.mark.parametrize("names", ["userId,movieId", "Authors,Papers", "nurse_id,ward_id"])
def test_two_kinds_of_node(load_table, names):
    text = f"{names}\n1,1\n1,2\n2,1\n3,2\n"
    graph = follow(load_table, text, "two kinds", "two_mode", **headed(load_table))
    assert (graph.n_nodes, graph.n_edges) == (5, 4)


@pytest.mark.parametrize(
    "text",
    [
        "user_id,friend_id\n1,1\n1,2\n2,1\n",
        "employee_id,manager_id\n1,1\n2,1\n3,1\n",
        "user,item\n1,11\n1,12\n2,11\n",
        "from,to,km\n" + as_text((u, v, abs(u - v)) for u in range(5) for v in range(5)),
        "from,to,km\n" + as_text((i, i + 1, i % 2) for i in range(30)),
    ],
)
def test_clean_tables_are_quiet(load_table, text):
    assert not warnings_of(load_table, text, **headed(load_table))


SHAPES = {
    "path": lambda n, rng: [(i, i + 1) for i in range(n)],
    "ring": lambda n, rng: [(i, (i + 1) % n) for i in range(n)],
    "star": lambda n, rng: [(0, i) for i in range(1, n)],
    "inward star": lambda n, rng: [(i, 0) for i in range(1, n)],
    "tree": lambda n, rng: [(rng.randrange(i), i) for i in range(1, n)],
    "parents": lambda n, rng: [(i, rng.randrange(i)) for i in range(1, n)],
    "heap": lambda n, rng: [(i, (i - 1) // 3) for i in range(1, n)],
    "matching": lambda n, rng: [(2 * i, 2 * i + 1) for i in range(n)],
    "two-mode": lambda n, rng: [(i // 4, rng.randrange(n)) for i in range(4 * n)],
    "groups": lambda n, rng: [(i, 1000 + rng.randrange(5)) for i in range(n)],
    "random": lambda n, rng: [(i % n, (i + rng.randrange(1, n)) % n) for i in range(3 * n)],
}
VALUES = {
    "none": lambda rng: (),
    "one": lambda rng: (1,),
    "rating": lambda rng: (rng.randint(1, 5),),
    "count": lambda rng: (rng.randint(1, 100),),
    "length": lambda rng: (rng.random(),),
    "time": lambda rng: (1, rng.randrange(10**9)),
    "kind": lambda rng: (rng.choice(["road", "rail"]),),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_clean_lists_are_quiet(shape):
    rng, noisy = random.Random(0), []
    for n, label, kind in itertools.product(
        [2, 3, 5, 12, 40, 300], [str, word, "n{}".format], VALUES
    ):
        rows = [(label(u), label(v), *VALUES[kind](rng)) for u, v in SHAPES[shape](n, rng)]
        noisy += [(n, rows[0], x) for x in warnings_of(from_text, as_text(rows, " "))]
    assert not noisy


def test_restrict_does_not_ask_what_its_tree_settles():
    text = "from,to,tie\n" + as_text((u, v, int(u + 1 == v)) for u in range(4) for v in range(4))
    tree = ft.spanning_tree(from_text(text, zero_is_edge=False))
    assert pairs_of(ft.restrict(io.StringIO(text), tree)) == as_pairs(["01", "12", "23"])


@pytest.mark.parametrize("last", ["", "b"])
@pytest.mark.parametrize("label", [str, lambda x: str(ord(x))])
def test_nominations(label, last):
    rows = [[label(x) for x in row] for row in ("abc", "bcd", "cd", "d" + last)]
    text = "pupil,pal1,pal2\n" + as_text([*row, "", ""][:3] for row in rows)
    try:
        message = warnings_of(from_text, text)[-1]
    except ft.FormatError as error:
        message = message_of(error)
    assert ("format", "adjlist") in [x[:2] for x in message.arguments]
    with pytest.warns(ft.InputWarning, match="heading"):
        graph = from_text(text, format="adjlist")
    assert pairs_of(graph) == as_pairs([(row[0], x) for row in rows for x in row[1:]])


def test_a_known_header_whose_names_are_nodes():
    graph = follow(from_text, "bait prey\nprey hunt\nfish bait\n", "nodes too", "header")
    assert graph.n_edges == 3


def test_the_command_takes_the_advice_on_zeros(tmp_path):
    path, out = tmp_path / "ties.csv", tmp_path / "tree.txt"
    rows = [(u, v, 30, int(u + 1 == v)) for u in range(4) for v in range(4)]
    path.write_text("from,to,age,tie\n" + as_text(rows))
    assert not main(["tree", str(path), "--weight", "tie", "--no-zero-is-edge", "-o", str(out)])
    assert pairs_of(ft.read(out)) == as_pairs(["01", "12", "23"])


@pytest.mark.parametrize("format", ["edgelist", "tsv"])
@pytest.mark.parametrize("first", [("Ann", "Bob"), ("drug1", "drug2"), ("Name", "Friend")])
@pytest.mark.parametrize("n", [3, 150])
def test_a_lone_first_edge_is_written_under_a_header(format, first, n):
    rows = [first, *itertools.pairwise(f"Jo{'e' * i}" for i in range(n))]
    ft.write(rows, file := io.StringIO(), format=format)
    assert pairs_of(from_text(file.getvalue())) == as_pairs(rows)


def test_a_matching_is_written_without_a_header():
    ft.write([("Ann", "Bob"), ("Cy", "Dee")], file := io.StringIO(), format="edgelist")
    assert file.getvalue() == "Ann\tBob\nCy\tDee\n"


def test_a_heading_above_other_lone_pairs():
    text = "City,Neighbour\nAyr,Troon\nOban,Perth\nWick,Tain\n"
    assert follow(from_text, text, "the first row", "header").n_edges == 3


@pytest.mark.parametrize(
    "text",
    [
        "0 1 2\n1 2 3\n2 0 3\n",
        "from,to,weight,flag\n" + as_text((*x, 2, 0) for x in itertools.combinations("abcd", 2)),
    ],
)
def test_a_small_clean_table_is_quiet(text):
    assert warnings_of(from_text, text) == []


def test_the_row_numbers_of_write_table_under_unknown_names():
    text = '"V1" "V2"\n"1" "a" "b"\n"2" "a" "c"\n"3" "b" "c"\n'
    with collect_warnings():
        assert pairs_of(from_text(text)) == as_pairs(["ab", "ac", "bc"])


def test_an_edge_in_each_column():
    (message,) = warnings_of(from_text, as_text([range(3, 30), range(4, 31)]))
    assert "transposed" in message
