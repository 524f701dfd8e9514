"""What ``import fasttree`` and the main job load, and that lazy names act as plain ones."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import fasttree as ft

CYTHON = ("cython_runtime", "_cython_", "_cyutility")


def loaded_by(code, *words):
    """The modules that `code` adds to NumPy's, in a new process."""
    script = f"import sys, numpy; old = {{*sys.modules}}; {code}; print(*{{*sys.modules}} - old)"
    return set(subprocess.check_output([sys.executable, "-c", script, *words], text=True).split())


def packages(modules):
    # Cython registers its runtime under names of its own.
    names = {module.partition(".")[0] for module in modules if not module.startswith(CYTHON)}
    return names - sys.stdlib_module_names


@pytest.mark.spawns
def test_import_loads_no_other_module():
    assert loaded_by("import fasttree as ft; assert {*ft.__all__} <= {*dir(ft)}") == {"fasttree"}


@pytest.mark.spawns
def test_the_public_names_need_numpy_alone():
    assert packages(loaded_by("from fasttree import *")) - {"numpy"} == {"fasttree"}


@pytest.mark.spawns
def test_the_main_job_loads_only_what_it_uses(tmp_path):
    network = tmp_path / "network.txt"
    network.write_text("0 1\n1 2\n2 0\n")
    code = "from fasttree._cli import main; assert main() == 0"
    modules = loaded_by(code, "tree", network, "-o", tmp_path / "tree.txt")
    assert packages(modules) - {"numpy"} == {"fasttree"}
    parts = ["_comparison", "_drawing", "_paper", "distributed", "_formats.graphml"]
    assert not modules & {"logging", "concurrent", "zipfile", "tarfile", "tempfile"}
    assert not modules & {f"fasttree.{part}" for part in parts}


def test_type_checkers_see_the_same_names():
    declared = {}
    for node in ast.walk(ast.parse(Path(ft.__file__).read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            exec(ast.unparse(node), {}, declared)
    assert declared == {name: getattr(ft, name) for name in ft.__all__}
    assert sorted(ft._HOMES) == sorted(ft.__all__)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="module 'fasttree' has no attribute 'spanning'"):
        ft.spanning  # noqa: B018
