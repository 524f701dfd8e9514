"""The benchmarks' options and fixtures, and the report that ends a run."""

import copy
import os
import platform
import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest_benchmark.plugin import get_cpu_info

import fasttree as ft

from harness import libraries
from harness.huge import Huge
from harness.measure import Peer, duel
from harness.networks import N_ROOTS, choose_suite
from harness.report import Report, Result, Target

SUITE = pytest.StashKey()
REPORT = pytest.StashKey()
# Seconds per network for a peer that no target names. It always gets one call.
BUDGET = 0.5
QUICK_BUDGET = 0.01


def pytest_addoption(parser):
    group = parser.getgroup("fasttree benchmarks")
    group.addoption("--networks", type=Path, metavar="FOLDER", help="run on the files in FOLDER")
    group.addoption("--quick", action="store_true", help="run in seconds, on small graphs")
    group.addoption("--targets-only", action="store_true", help="race only the targets' peers")
    group.addoption("--markdown", type=Path, metavar="FILE", help="write the tables to FILE too")


def pytest_configure(config):
    config.addinivalue_line("markers", "networks(*names): of the reference networks, only these")
    # A peer's warning is no reason to lose a run.
    config.addinivalue_line("filterwarnings", "default")
    config.stash[REPORT] = Report()
    try:
        config.stash[SUITE] = choose_suite(config.option.networks, config.option.quick)
    except OSError as error:
        raise pytest.UsageError(f"--networks: {error}") from None
    if config.option.markdown and not config.option.markdown.parent.is_dir():
        raise pytest.UsageError(f"--markdown: no folder {config.option.markdown.parent}")


def pytest_generate_tests(metafunc):
    if "network" in metafunc.fixturenames:
        names = list(metafunc.config.stash[SUITE].sources)
        metafunc.parametrize("network", names, indirect=True, scope="session")


def pytest_collection_modifyitems(config, items):
    def is_wanted(item):
        marker = item.get_closest_marker("networks")
        return marker is None or item.callspec.params["network"] in marker.args

    if config.stash[SUITE].is_reference:
        items[:] = filter(is_wanted, items)


@pytest.fixture(scope="session")
def network(request):
    """Each network in turn. All benchmarks run on one before the next is loaded."""
    return request.config.stash[SUITE].load(request.param)


@pytest.fixture(scope="session")
def huge(quick, tmp_path_factory):
    folder = tmp_path_factory.mktemp("huge")
    yield Huge(*((2_000, 20_000) if quick else (2_000_000, 20_000_000)), folder)
    shutil.rmtree(folder)


@pytest.fixture(scope="session")
def suite(pytestconfig):
    return pytestconfig.stash[SUITE]


@pytest.fixture(scope="session")
def quick(pytestconfig):
    return pytestconfig.option.quick


@pytest.fixture(scope="session")
def report(pytestconfig):
    return pytestconfig.stash[REPORT]


@pytest.fixture
def race(benchmark, report, quick, pytestconfig):
    def run(target, name, call, check, *, against, beside=(), arguments=range(N_ROOTS)):
        """Time `call` on each argument, and report it under `target` in the row `name`.

        The target applies to the fastest of the peers `against`; those `beside` are only shown.
        """
        ours, duels = Peer("fasttree", call, check), {}
        budget = QUICK_BUDGET if quick else BUDGET
        benchmark.group = target.title
        for peer in against if pytestconfig.option.targets_only else [*against, *beside]:
            if peer in beside:
                options = {"budget": budget}
            else:
                options = {"benchmark": None if duels else benchmark}
            try:
                duels[peer.name] = duel(ours, peer, arguments, **options)
            except ModuleNotFoundError as error:
                if error.name not in libraries.LIBRARIES:
                    raise
        rivals = [peer.name for peer in against if peer.name in duels]
        if not rivals:
            pytest.skip(f"needs {' or '.join(peer.name for peer in against)}")
        benchmark.extra_info["ratios"] = {peer: medians.ratio for peer, medians in duels.items()}
        report.add_race(target, name, Result(min(rivals, key=lambda r: duels[r].ratio), duels))

    return run


@pytest.fixture
def race_workers(race):
    def run(measure, network):
        """Race two workers against one. Both must give the bits that three do."""
        graph = network.graph
        expected = measure(graph, workers=3)

        def is_same(result, _):
            return np.array_equal(result, expected)

        race(
            Target(f"`{measure.__name__}`, `workers=2`", overall=1.7),
            network.name,
            lambda _: measure(copy.copy(graph), workers=2),
            is_same,
            arguments=range(15),
            against=[Peer("`workers=1`", lambda _: measure(copy.copy(graph), workers=1), is_same)],
        )

    return run


@pytest.hookimpl(tryfirst=True)
def pytest_benchmark_group_stats(config):
    """Leave out pytest-benchmark's tables, which repeat ours, unless it is comparing runs."""
    return None if config.option.benchmark_compare else []


def pytest_terminal_summary(terminalreporter, config):
    if not config.stash[REPORT]:
        return
    text = f"{_describe_run(config.stash[SUITE])}\n\n{config.stash[REPORT].markdown()}"
    terminalreporter.section("fasttree benchmarks")
    terminalreporter.write(text)
    if config.option.markdown:
        config.option.markdown.write_text(text, encoding="utf-8")


def _describe_run(suite):
    processor = get_cpu_info().get("brand_raw", "Unknown processor")
    load = f", load average {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
    caveat = "" if suite.is_reference else " The targets were set on other networks."
    return (
        f"{processor}, {os.cpu_count()} cores{load}; {platform.system()} {platform.machine()}; "
        f"Python {platform.python_version()}; fasttree {ft.__version__}.\n"
        f"Libraries: {', '.join(libraries.versions())}.\n"
        f"Run on {suite.description}.{caveat}"
    )
