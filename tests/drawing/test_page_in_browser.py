"""The page of ``explore``, used in Chromium as a person would use it."""

import io

import numpy as np
import pytest

import fasttree as ft
from fasttree._drawing.page import content

from browser import chromium, console_messages, requests, wait_for, wait_until_drawn

pytestmark = pytest.mark.spawns

ENTER, ESCAPE, LEFT, DOWN = "\ue007", "\ue00c", "\ue012", "\ue015"
BLUE, ORANGE, WHITE = (0, 114, 178), (230, 159, 0), (255, 255, 255)
PATH = (224, 36, 94)
# Ann - Bob - Cy - Zoë and Bob - Dee are the tree, and Eve is alone.
PLACES = {"Ann": (0, 0), "Bob": (2, 0), "Cy": (4, 0), "Zoë": (4, 2), "Dee": (2, 2), "Eve": (0, 2)}
LEFT_OUT = [("Ann", "Dee"), ("Dee", "Zoë")]
HOSTILE = [
    "</script><script>document.body.remove()</script>",
    "<img src=x onerror=document.body.remove()>",
    "<!-- &amp; \"' ${x} $data \\u003c",
    2**53 + 1,
    "__proto__",
]
# Notes the names that the last drawing wrote.
WATCH_NAMES = """
const { fillText, putImageData } = CanvasRenderingContext2D.prototype;
Object.assign(CanvasRenderingContext2D.prototype, {
  putImageData(...given) { window.written = []; putImageData.apply(this, given); },
  fillText(...given) { window.written.push(given[0]); fillText.apply(this, given); },
});
"""


class Visitor:
    def __init__(self, driver, folder):
        self.driver, self.folder, self.opened = driver, folder, []

    def open(self, html):
        path = self.folder / f"{len(self.opened)}.html"
        path.write_text(html)
        self.opened.append(path.as_uri())
        self.driver.get(path.as_uri())

    def explore(self, x, **arguments):
        self.open(ft.explore(x, rng=0, **arguments).html)
        wait_until_drawn(self.driver)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.run(script, selector)

    def names(self):
        return self.run("return window.written")

    def type(self, keys, into="#stage"):
        self.driver.find_element("css selector", into).send_keys(keys)
        wait_until_drawn(self.driver)

    def find(self, label):
        self.type(f"{label}{ENTER}", "#search")

    def press(self, selector):
        self.driver.find_element("css selector", selector).click()
        wait_until_drawn(self.driver)

    def stage(self):
        """Its middle and its size."""
        box = self.run("return document.getElementById('stage').getBoundingClientRect()")
        size = np.array([box["width"], box["height"]])
        return (box["x"], box["y"]) + size / 2, size

    def at(self, *labels):
        """Where a node of PLACES is, or the middle of several, while all are in view."""
        middle, size = self.stage()
        place = np.mean([PLACES[label] for label in labels], axis=0)
        return middle + (place - (2, 1)) * (1, -1) * min((size - 72) / (4, 2))

    def mouse(self, kind, point, **more):
        event = {"type": f"mouse{kind}", "x": point[0], "y": point[1], **more}
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", event)
        wait_until_drawn(self.driver)

    def drag(self, start, end):
        self.mouse("Pressed", start, button="left", clickCount=1)
        self.mouse("Moved", end, button="left")
        self.mouse("Released", end, button="left", clickCount=1)

    def click(self, point):
        self.drag(point, point)

    def touch(self, *steps):
        """Each step is where the fingers are."""
        kinds = ["touchStart", *["touchMove"] * (len(steps) - 1), "touchEnd"]
        for kind, points in zip(kinds, [*steps, []], strict=True):
            fingers = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(points)]
            event = {"type": kind, "touchPoints": fingers}
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", event)
        wait_until_drawn(self.driver)

    def hover(self, point):
        """The words of the tooltip there."""
        self.mouse("Moved", point)
        return self.texts("#tooltip:not([hidden]) :is(h2, dt, dd)")

    def color(self, point):
        """That of the darkest pixel next to a point."""
        middle, size = self.stage()
        script = """
            const copy = new OffscreenCanvas(3, 3).getContext("2d");
            copy.drawImage(document.getElementById("canvas"), 1 - arguments[0], 1 - arguments[1]);
            return [...copy.getImageData(0, 0, 3, 3).data];"""
        pixels = self.run(script, *map(int, point - middle + size / 2))
        return min(map(tuple, np.reshape(pixels, (9, 4))[:, :3].tolist()), key=sum)


@pytest.fixture(scope="module")
def driver():
    with chromium() as driver:
        driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": WATCH_NAMES})
        yield driver


@pytest.fixture
def visitor(driver, tmp_path):
    """Every test also shows that the page logs nothing and loads nothing."""
    driver.get("about:blank")
    console_messages(driver), requests(driver)
    visitor = Visitor(driver, tmp_path)
    yield visitor
    assert console_messages(driver) == []
    assert requests(driver) == visitor.opened


@pytest.fixture
def people():
    tree = ft.Tree.from_parent([-1, 0, 1, 2, 1, -1], labels=list(PLACES))
    tree = tree.with_node_data(team=[*"aabbb", None], age=[31.5, 40, 25, 60, 18, np.nan])
    edges = np.vstack([tree.edges(), [tree.index(list(pair)) for pair in LEFT_OUT]])
    return tree, ft.Graph.from_edges(edges, n_nodes=6, labels=list(PLACES))


@pytest.fixture
def page(visitor, people):
    visitor.explore(people[0], graph=people[1], color="team", layout=PLACES, title="People")
    return visitor


def test_it_opens_with_nodes_edges_and_names(page):
    assert page.driver.title == "People"
    assert page.texts("#summary") == ["6 nodes, 4 edges, 2 left out"]
    assert [page.color(page.at(label)) for label in ("Ann", "Cy")] == [BLUE, ORANGE]
    assert page.color(page.at("Ann", "Bob")) != WHITE == page.color(page.at("Ann", "Dee"))
    assert sorted(page.names()) == sorted(PLACES)


def test_hover_shows_the_label_and_data(page):
    words = "Ann|team|a|age|31.5|network degree|2|degree|1|depth|0"
    assert page.hover(page.at("Ann")) == words.split("|")
    assert page.hover(page.at("Ann", "Dee")) == []


def test_search_ignores_case_and_accents_and_goes_to_the_node(page):
    page.type("E", "#search")
    assert page.texts("#matches li") == ["Eve", "Dee", "Zoë"]
    page.type(DOWN + DOWN + ENTER, "#search")
    assert page.texts("#card h2") == page.hover(page.stage()[0])[:1] == ["Zoë"]
    page.type("nobody", "#search")
    assert page.texts("#match-count") == ["No node matches."]


def test_one_node_shows_its_edges_left_out(page):
    page.click(page.at("Dee"))
    assert page.texts("#kept button") == ["Bob"]
    assert sorted(page.texts("#left-out button")) == ["Ann", "Zoë"]
    red, green, blue = page.color(page.at("Ann", "Dee"))
    assert blue > red > green
    page.click(page.at("Ann", "Eve"))
    assert page.texts("#card h2") == []
    assert page.color(page.at("Ann", "Dee")) == WHITE


def test_two_nodes_show_the_path_in_the_tree(page):
    page.click(page.at("Zoë"))
    page.click(page.at("Dee"))
    assert page.texts("#path button") == ["Zoë", "Cy", "Bob", "Dee"]
    assert page.color(page.at("Cy", "Bob")) == PATH != page.color(page.at("Ann", "Bob"))
    page.click(page.at("Ann"))
    page.click(page.at("Eve"))
    assert page.texts("#card .hint") == ["No path joins them in the forest."]


@pytest.mark.parametrize("reduce", [ft.spanning_tree, ft.backbone])
def test_paths_and_edges_left_out_are_the_librarys(visitor, reduce):
    graph = ft.generators.barabasi_albert(2000, 10, rng=0)
    drawn = reduce(graph, rng=0)
    visitor.explore(drawn, graph=graph)
    visitor.find(150)
    left_out = [v for v in range(2000) if graph.has_edge(150, v) and not drawn.has_edge(150, v)]
    assert sorted(map(int, visitor.texts("#left-out button"))) == left_out != []
    visitor.find(1999)
    path = list(map(int, visitor.texts("#path button")))
    assert (path[0], path[-1], len(path) - 1) == (150, 1999, drawn.distance(150, 1999))
    assert drawn.has_edge(path[:-1], path[1:]).all()


def test_a_backbone_draws_its_own_edges(visitor, people):
    visitor.explore(people[1], layout=PLACES)
    for pair in people[1].labels[people[1].edges()]:
        assert visitor.color(visitor.at(*pair)) != WHITE


def test_the_legend_hides_and_shows_a_class(page):
    assert page.texts("#legend .entry") == ["a2", "b3", "no value1"]
    page.press("#legend .entry")
    assert page.color(page.at("Ann")) == page.color(page.at("Bob", "Cy")) == WHITE
    assert page.hover(page.at("Ann")) == []
    assert sorted(page.names()) == ["Cy", "Dee", "Eve", "Zoë"]
    page.press("#legend .entry")
    assert page.color(page.at("Ann")) == BLUE


def test_any_node_data_gives_the_colours(page):
    choices = ["node size", "team", "age", "network degree", "degree", "depth"]
    assert page.texts("#color option") == choices
    page.press("#color option:nth-child(3)")
    assert page.texts(".ticks span") == ["18", "", "60"]
    assert page.color(page.at("Dee")) == (68, 1, 84)


def test_the_mouse_pans_and_zooms(page):
    bob, shift = page.at("Bob"), np.array([40, -90])
    page.drag(bob, bob + shift)
    assert page.hover(bob + shift)[0] == "Bob"
    assert page.texts("#card h2") == []
    page.mouse("Wheel", bob + shift, deltaX=0, deltaY=np.log(2) / 0.002)
    assert page.hover((bob + page.at("Cy")) / 2 + shift)[0] == "Cy"


def test_fingers_tap_pan_and_pinch(page):
    bob, step = page.at("Bob"), np.array([50, 0])
    page.touch([bob + step / 2])
    assert page.texts("#card h2") == page.texts("#tooltip:not([hidden]) h2") == ["Bob"]
    page.touch([bob - 2 * step, bob + 2 * step], [bob - step, bob + step])
    page.touch([bob], [bob + step], [bob + 2 * step])
    assert page.hover((bob + page.at("Cy")) / 2 + 2 * step)[0] == "Cy"
    assert page.texts("#card h2") == ["Bob"]


def test_keys_pan_zoom_select_and_search(page):
    middle, cy = page.stage()[0], page.at("Cy")
    page.type("-" + LEFT)
    assert page.hover(middle + (cy - middle) / 1.6 + (80, 0))[0] == "Cy"
    page.type("0")
    assert page.hover(cy)[0] == "Cy"
    page.type(DOWN + ENTER)
    assert page.texts("#card h2") == ["Bob"]
    page.type(ESCAPE + "/")
    assert page.texts("#card h2") == []
    assert page.run("return document.activeElement.id") == "search"


def test_names_appear_as_there_is_room(visitor):
    graph = ft.generators.barabasi_albert(3000, 4, rng=0)
    visitor.explore(ft.spanning_tree(graph, "compact"))
    at_first = set(visitor.names())
    assert str(graph.degree.argmax()) in at_first
    assert 10 < len(at_first) < 100
    visitor.type("+++")
    assert len(set(visitor.names()) - at_first) > 10


def test_the_view_is_saved_as_a_png(page, tmp_path):
    image = pytest.importorskip("PIL.Image")
    saving = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
    page.press("#save")
    wait_for(page.driver, lambda: [f for f in tmp_path.glob("People.png") if f.stat().st_size])
    picture = image.open(io.BytesIO((tmp_path / "People.png").read_bytes()), formats=["PNG"])
    middle, size = page.stage()
    # It has twice the pixels, and the title above.
    x, y = 2 * (page.at("Cy") - middle + size / 2 + (0, 44))
    assert picture.getpixel((int(x), int(y)))[:3] == ORANGE
    assert {"People", "Cy", "team", "a", "b"} <= set(page.names())


def test_hostile_words_stay_text(visitor):
    words = list(map(str, HOSTILE))
    tree = ft.Tree.from_parent([-1, 0, 1, 2, 3], labels=HOSTILE)
    visitor.explore(tree.with_node_data(**{words[1]: words}), color=words[1], title=words[0])
    assert visitor.texts("#title") == [words[0]]
    assert visitor.texts("#color option")[1] == words[1]
    assert sorted(visitor.texts("#legend .name")) == sorted(words)
    assert "9007199254740993" in visitor.names()
    for word in words:
        visitor.type(ESCAPE)
        visitor.find(word)
        assert visitor.hover(visitor.stage()[0])[:3] == [word, words[1], word]
    visitor.find(words[0])
    assert visitor.texts("#path button") == words[::-1]
    assert len(visitor.texts("img, script")) == 2


def test_the_policy_forbids_loading_and_other_scripts(page):
    refused = page.driver.execute_async_script("""
        const refused = [];
        document.addEventListener("securitypolicyviolation", (event) => {
            if (refused.push(event.effectiveDirective) === 3) arguments[0](refused.sort());
        });
        new Image().src = "data:,";
        fetch("data:,").catch(() => {});
        document.body.append(Object.assign(document.createElement("script"), { text: "1" }));""")
    assert refused == ["connect-src", "img-src", "script-src-elem"]
    assert console_messages(page.driver)
    page.opened[:] = []
    assert set(requests(page.driver)) - {"data:,"} == {page.driver.current_url}


def test_the_page_says_what_it_omits(visitor, monkeypatch):
    monkeypatch.setattr(content, "BUDGET", 20_000)
    graph = ft.generators.barabasi_albert(1000, 30, rng=0)
    tree = ft.spanning_tree(graph, root=999)
    with pytest.warns(ft.InputWarning) as caught:
        visitor.explore(tree, graph=graph)
    assert visitor.texts("#notes li") == [str(warning.message) for warning in caught]
    visitor.find(hub := graph.degree.argmax())
    count, held = graph.degree[hub] - tree.degree[hub], len(visitor.texts("#left-out button"))
    assert visitor.texts("#left-out h3") == [
        f"{count} edges left out, of which this page holds {held}"
    ]


@pytest.mark.parametrize("n", [0, 1, 2])
def test_the_smallest_graphs(visitor, n):
    visitor.explore(ft.Tree.from_parent(np.arange(n) - 1), color="degree")
    assert sorted(visitor.names()) == list(map(str, range(n)))
    visitor.type("+-0" + ENTER)
    assert len(visitor.texts("#card h2")) == min(n, 1)


def test_it_works_in_a_notebook_and_cannot_reach_it(visitor, people):
    visitor.open(f"<!DOCTYPE html><meta charset=utf-8>{ft.explore(people[0])._repr_html_()}")
    visitor.driver.switch_to.frame(0)
    wait_until_drawn(visitor.driver)
    visitor.find("Ann")
    visitor.find("Cy")
    assert visitor.texts("#path button") == ["Ann", "Bob", "Cy"]
    assert visitor.run("try { parent.document } catch (e) { return e.name }") == "SecurityError"


def test_the_ends_of_a_scale_differ(visitor):
    visitor.explore(ft.Tree.from_parent([-1, 0]), color=[2020.125, 2020.375])
    assert visitor.texts(".ticks span") == ["2020.1", "", "2020.4"]
