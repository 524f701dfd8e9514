"""The page of a large network: its size, and how soon Chromium opens it and answers."""

from statistics import median
from time import perf_counter

import pytest

import fasttree as ft

from browser import chromium, console_messages, wait_until_drawn
from harness import figure, verdict

MAX_MEGABYTES = 15
MAX_SECONDS = 5
RUNS = 3


def seconds(driver, act, *arguments):
    start = perf_counter()
    act(*arguments)
    wait_until_drawn(driver)
    return perf_counter() - start


def visit(path, tree):
    """In a new browser, so that nothing is cached or compiled."""
    with chromium() as driver:
        driver.get("about:blank")
        times = {"Open": seconds(driver, driver.get, path.as_uri())}
        stage, search = (driver.find_element("id", name) for name in ("stage", "search"))
        times["Zoom"] = seconds(driver, stage.send_keys, "+")
        first, last = tree.labels[[0, -1]]
        times["Search"] = seconds(driver, search.send_keys, f"{first}\n")
        times["Search and path"] = seconds(driver, search.send_keys, f"{last}\n")
        shown = [node.text for node in driver.find_elements("css selector", "#path button")]
        assert shown == list(map(str, tree.labels[tree.path(0, tree.n_nodes - 1)]))
        assert console_messages(driver) == []
    return times


@pytest.mark.networks("web")
def test_page(network, report, tmp_path):
    tree, path = ft.spanning_tree(network.graph, rng=0), tmp_path / "page.html"
    # A warning that something was omitted would fail the benchmark.
    ft.explore(tree, path, graph=network.graph, rng=0)
    megabytes = path.stat().st_size / 1e6
    visits = [visit(path, tree) for _ in range(RUNS)]
    times = {step: median(times[step] for times in visits) for step in visits[0]}
    row = {"Network": network.name, "n": f"{network.n:,}", "m": f"{network.m:,}"}
    row["Size, MB"] = figure(megabytes)
    row[f"Under {MAX_MEGABYTES} MB"] = verdict(megabytes < MAX_MEGABYTES)
    row |= {f"{step}, s": figure(time) for step, time in times.items()}
    row[f"Opens in under {MAX_SECONDS} s"] = verdict(times["Open"] < MAX_SECONDS)
    report.add_row("The page of `explore`, in Chromium", row)
