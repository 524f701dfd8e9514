"""Messages keep the arguments that they name, through sums, exceptions, warnings and pickles."""

import ast
import io
import pickle
import re
from pathlib import Path

import pytest

import fasttree as ft
from fasttree._util.errors import collect_warnings, warn
from fasttree._util.messages import Message, argument, given, message_of, named

ADVICE = "'format=x' is odd; pass " + argument("format", "csv") + " or " + argument("header")


def marked(message):
    return message.spell(lambda part: f"<{part.name}>")


def test_the_text_is_pythons():
    assert ADVICE == "'format=x' is odd; pass format=\"csv\" or header="
    assert argument("columns", (0, 2)) == "columns=(0, 2)"
    assert named("n") + " must" == "n must"
    assert len(given("weight", "w" * 1000)) < 50


@pytest.mark.parametrize("kind", [ValueError, KeyError, ft.FormatError, ft.InputWarning])
def test_arguments_survive_an_exception_and_its_pickle(kind):
    error = pickle.loads(pickle.dumps(kind(ADVICE)))
    assert marked(message_of(error)) == "'format=x' is odd; pass <format> or <header>"


def test_a_files_name_is_plain_text():
    error = ft.FormatError("set " + argument("header"))._at(file="header=.csv", line=2)
    assert marked(message_of(error)) == "header=.csv, line 2: set <header>"


def test_other_exceptions_give_their_text():
    assert message_of(ValueError(1, 2)) == "(1, 2)"
    assert message_of(MemoryError()) == ""


def test_a_template_is_filled_once():
    template = Message("{} or {}; set " + argument("header"))
    assert marked(template.fill("'{}'")) == "'{}' or {}; set <header>"


def test_a_guess_is_an_input_warning_at_the_callers_line():
    with pytest.warns(ft.InputWarning, match="encoding=") as caught:
        ft.read(io.BytesIO(b"caf\xe9 b\n"))
    assert [(w.category, w.filename) for w in caught] == [(ft.InputWarning, __file__)]


def test_collected_warnings_keep_their_class():
    with collect_warnings() as caught:
        warn("a guess")
        warn("a long wait", UserWarning)
    assert list(map(type, caught)) == [ft.InputWarning, UserWarning]


def test_no_plain_text_names_an_argument_that_has_a_flag():
    flagged = "format|columns|header|delimiter|encoding|network|weight|combine|escape|max_[a-z_]+"
    # These are written to files, and are no messages.
    syntax = {("gexf.py", " weight="), ("dot.py", '[weight="'), ("dot.py", "[weight=")}
    found = []
    for path in Path(ft.__file__).parent.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        found += [
            f"{path.name}:{node.lineno}"
            for node in nodes
            if isinstance(node, ast.Constant) and node not in docstrings
            if isinstance(node.value, str) and not node.value.startswith("<")
            if re.search(rf"\b({flagged})=", node.value)
            if (path.name, node.value) not in syntax
        ]
    assert found == []
