"""Help, errors and warnings, and what only a real process can show."""

import os
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import fasttree as ft
from fasttree._cli import COMMANDS, console

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


def start(*words, python=(), env=(), **streams):
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE) | streams
    env = {**os.environ, "PYTHONPATH": str(Path(ft.__file__).parents[1]), **dict(env)}
    return subprocess.Popen([sys.executable, *python, "-m", "fasttree", *words], env=env, **streams)


def test_help_and_version(run):
    assert run("--version") == (0, f"fasttree {ft.__version__}\n", "")
    for command in COMMANDS:
        assert command in run().out
        status, out, _ = run(command, "--help")
        assert status == 0
        assert out.startswith(f"usage: fasttree {command}")


def test_misuse(run):
    assert "invalid choice: 'grow'" in run("grow").error(2)
    assert run("tree").error(2).endswith("FILE; see 'fasttree tree --help'")
    assert "--larg" in run("tree", "network.txt", "--larg").error(2)


def test_an_error_is_one_line_whatever_it_quotes(run):
    assert run("tree", "two\nlines").error().startswith("two\\nlines: ")


def test_a_warning_is_one_line(capsys):
    assert console.guard(lambda: warnings.warn("a guess", stacklevel=1)) == 0
    assert capsys.readouterr() == ("", "fasttree: warning: a guess\n")


@pytest.mark.parametrize("stream", ["stdin", "stdout"])
def test_a_closed_stream_is_named(run, monkeypatch, stream):
    with monkeypatch.context() as patch:
        patch.setattr(sys, stream, None)
        result = run("tree", "-")
    assert f"standard {stream[3:]}put is closed" in result.error()


@pytest.mark.spawns
def test_standard_streams_are_utf8_and_imports_are_few():
    options = {"python": ["-X", "importtime"], "env": {"PYTHONIOENCODING": "ascii"}}
    with start("tree", "-", "--root", "b", **options) as process:
        out, err = process.communicate("é b\nb c\n".encode())
    assert (process.returncode, out.decode()) == (0, "b\té\nb\tc\n")
    imported = {line.rpartition("|")[2].strip() for line in err.decode().splitlines()}
    assert "numpy" in imported
    assert not imported & {"scipy", "tqdm", "pandas", "matplotlib"}


@pytest.mark.spawns
def test_a_mistake_has_no_traceback():
    with start("tree", "-") as process:
        out, err = process.communicate(b"1 2\n2 3\n4\n")
    assert (process.returncode, out) == (1, b"")
    (line,) = err.splitlines()
    assert b"line 3" in line


@posix_only
@pytest.mark.parametrize("side", ["2", "300"])
@pytest.mark.spawns
def test_a_closed_pipe_ends_quietly(side):
    reader, writer = os.pipe()
    os.close(reader)
    with start("generate", "lattice", side, stdout=writer) as process:
        os.close(writer)
        assert process.communicate()[1] == b""
    assert process.returncode == 141


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.spawns
def test_a_full_disk_is_one_line():
    with open("/dev/full", "wb") as full, start("generate", "lattice", "2", stdout=full) as process:
        (line,) = process.communicate()[1].splitlines()
    assert process.returncode == 1
    assert b"No space left" in line


@posix_only
@pytest.mark.spawns
def test_ctrl_c_ends_quietly():
    process = start("tree", "-", "-o", "tree.txt")
    with process:
        # More than a pipe holds, so the command has begun to read when this returns.
        process.stdin.write(b"1 2\n" * 2**18)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.communicate() == (b"", b"")
    assert process.returncode == 130
    assert os.listdir() == []
