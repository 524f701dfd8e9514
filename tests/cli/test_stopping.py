"""Signals, outputs that cannot be written, and what the command leaves of its own process."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and /proc")

# The signals come when the output is written, but not yet in its place.
SIGNALLED = """
import os, signal, sys
from fasttree._cli import main
signal.signal(signal.SIGTERM, signal.SIG_DFL)
signal.signal(signal.SIGHUP, signal.{hangup})
replace, unlink = os.replace, os.unlink
def unlink_late(path):
    signal.raise_signal({number})
    unlink(path)
def replace_late(*paths):
    os.unlink = unlink_late
    signal.raise_signal({number})
    replace(*paths)
os.replace = replace_late
sys.exit(main())
"""
COMMANDS = [
    ["tree", "in.txt", "-o"],
    ["generate", "lattice", "3", "-o"],
    ["compare", "in.txt", "--csv"],
]


def python(script, *words, **options):
    command = [sys.executable, "-c", script, *words]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, **options)


@pytest.fixture(autouse=True)
def _input(_empty_folder):
    Path("in.txt").write_text("1 2\n2 3\n")


@pytest.mark.spawns
@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
@pytest.mark.parametrize("number", [1, 15], ids=["SIGHUP", "SIGTERM"])
def test_a_signal_cleans_up_even_if_it_comes_twice(words, number):
    Path("out").write_text("old")
    done = python(SIGNALLED.format(number=number, hangup="SIG_DFL"), *words, "out")
    assert (done.returncode, done.stderr) == (128 + number, "")
    assert (sorted(os.listdir()), Path("out").read_text()) == (["in.txt", "out"], "old")


@pytest.mark.spawns
def test_nohup_is_obeyed():
    assert python(SIGNALLED.format(number=1, hangup="SIG_IGN"), *COMMANDS[0], "out").returncode == 0


def test_the_handlers_are_put_back(run):
    before = signal.getsignal(signal.SIGTERM)
    assert run("tree", "in.txt").edges
    assert signal.getsignal(signal.SIGTERM) == before


@pytest.mark.parametrize(
    "words",
    [
        ["tree", "bad.net", "-o"],
        ["plot", "bad.net", "-o"],
        ["compare", "bad.net", "--csv"],
        ["generate", "lattice", "3", "--mean-degree", "2", "-o"],
    ],
    ids=lambda words: words[0],
)
@pytest.mark.parametrize("name", ["x" * 300, "dangling", "loop", "/proc/out"], ids=lambda x: x[:8])
def test_an_unwritable_output_is_found_first(run, words, name):
    """The input is at fault too, so the message tells which was looked at first."""
    Path("bad.net").write_text("*Vertices many\n")
    name += ".png" if words[0] == "plot" else ".csv"
    if name.startswith(("dangling", "loop")):
        os.symlink(name if name.startswith("loop") else "missing/out", name)
    before = os.listdir()
    assert run(*words, name).error().startswith(f"{name}: ")
    assert os.listdir() == before


def test_a_format_that_cannot_be_written_is_found_first(run, monkeypatch):
    assert "only trees" in run("generate", "lattice", 3, "--mean-degree", 2, "-o", "a.nwk").error()
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    monkeypatch.delitem(sys.modules, "fasttree._formats.parquet", raising=False)
    assert "PyArrow" in run("tree", "missing.txt", "-o", "a.parquet").error()


def test_the_papers_page_is_checked_first(run):
    pytest.importorskip("igraph"), pytest.importorskip("matplotlib")
    os.makedirs("out/index.html")
    assert run("paper", "-o", "out").error() == "out/index.html: Is a directory"


def test_standard_output_that_is_open_for_reading(run, monkeypatch):
    with open("in.txt") as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", file)
        result = run("tree", "missing.txt")
    assert "only for reading" in result.error()


@pytest.mark.spawns
@pytest.mark.parametrize("given", [None, "1"])
def test_blas_starts_no_threads_and_the_environment_stays(given):
    script = """
import os
from fasttree._cli import main
assert main() == 0
from fasttree._util.workers import as_workers
print(len(os.listdir("/proc/self/task")), as_workers(None), flush=True)
os.system("echo ${OPENBLAS_NUM_THREADS-None}")
"""
    env = {k: v for k, v in os.environ.items() if k != "OPENBLAS_NUM_THREADS"}
    env |= {"OMP_NUM_THREADS": "3"} | ({"OPENBLAS_NUM_THREADS": given} if given else {})
    assert python(script, *COMMANDS[0], "out", env=env).stdout.split() == ["1", "3", str(given)]


def wait_for(condition, seconds):
    deadline = time.monotonic() + seconds
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return result


def status(pid):
    """The fields after a running process's name, or none."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []
    return [] if fields[0] == "Z" else fields


@pytest.mark.spawns
def test_the_lgl_child_ends_with_a_parent_that_is_killed():
    pytest.importorskip("igraph")
    script = """
import fasttree as ft
ft.layout(ft.spanning_tree(ft.generators.barabasi_albert(60_000, 4, rng=0), rng=0), "lgl", rng=0)
"""
    with subprocess.Popen([sys.executable, "-c", script]) as parent:
        try:
            children = Path(f"/proc/{parent.pid}/task/{parent.pid}/children")
            (child,) = wait_for(lambda: children.read_text().split(), 120)
            # After a second of processor time it is inside igraph.
            assert wait_for(lambda: int(status(child)[11]) > os.sysconf("SC_CLK_TCK"), 120)
        finally:
            parent.kill()
    if not wait_for(lambda: not status(child), 20):
        os.kill(int(child), signal.SIGKILL)
        pytest.fail("the child outlived its parent")
