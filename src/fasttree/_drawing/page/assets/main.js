// Opens the page, and joins its controls to the drawing.

import { Camera } from "./camera.js";
import { describeNode, showCard } from "./card.js";
import { readNetwork } from "./data.js";
import { byId, clamp, counted, document, element, formatted } from "./dom.js";
import { listenForGestures } from "./gestures.js";
import { Coloring, showLegend } from "./legend.js";
import { savePicture } from "./picture.js";
import { Scene } from "./scene.js";
import { listenForSearch } from "./search.js";

// If drawing takes longer than this, in milliseconds, a move only shifts the last picture, which
// is drawn again after a pause.
const SLOW_FRAME = 30, PAUSE = 120;
const KEY_STEP = 80, ZOOM_STEP = 1.6;
// How near a node, in pixels, a mouse and a finger must come.
const MOUSE_REACH = 8, FINGER_REACH = 20;
// A node that was searched for is shown with its neighbours, at most this many pixels apart.
const CLOSE_GAP = 60;

function reachOf(point) {
  return point.isTouch ? FINGER_REACH : MOUSE_REACH;
}

class Explorer {
  constructor(network) {
    this.network = network;
    this.camera = new Camera(network);
    this.scene = new Scene(network, this.camera);
    this.camera.resize(byId("stage").clientWidth, byId("stage").clientHeight);
    this.camera.fit();
  }

  draw() {
    const began = performance.now(), { scale, offsetX, offsetY } = this.camera;
    this.scene.draw(byId("canvas"), globalThis.devicePixelRatio);
    byId("canvas").style.transform = "";
    const stride = this.scene.chordStride;
    byId("sampling").textContent = stride > 1
      ? `This view draws 1 in ${stride} of the edges that close cycles.`
      : "";
    this.drawn = { scale, offsetX, offsetY, isSlow: performance.now() - began > SLOW_FRAME };
    document.body.setAttribute("aria-busy", false);
  }

  /** Draws once, however often it is asked before the next frame. */
  redraw(delay = 0) {
    document.body.setAttribute("aria-busy", true);
    clearTimeout(this.timer);
    globalThis.cancelAnimationFrame(this.frame);
    if (delay) this.timer = setTimeout(() => this.draw(), delay);
    else this.frame = globalThis.requestAnimationFrame(() => this.draw());
  }

  moved() {
    const { camera, drawn } = this;
    this.hover(null);
    if (!drawn?.isSlow) return this.redraw();
    const growth = camera.scale / drawn.scale;
    const x = camera.offsetX - drawn.offsetX * growth, y = camera.offsetY - drawn.offsetY * growth;
    byId("canvas").style.transform = `translate(${x}px, ${y}px) scale(${growth})`;
    this.redraw(PAUSE);
  }

  colorBy(column) {
    this.scene.coloring = new Coloring(this.network, column);
    showLegend(this.scene.coloring, () => this.redraw());
    this.redraw();
  }

  hover(point) {
    const { camera, scene } = this, tooltip = byId("tooltip"), ring = byId("ring");
    const v = point ? scene.nodeAt(point, reachOf(point)) : -1;
    tooltip.hidden = ring.hidden = v < 0;
    byId("stage").classList.toggle("over-node", v >= 0);
    if (v < 0) return;
    const x = camera.screenX(v),
      y = camera.screenY(v),
      radius = scene.radii[v] + 4,
      side = `${2 * radius}px`;
    Object.assign(ring.style, { left: `${x}px`, top: `${y}px`, width: side, height: side });
    tooltip.replaceChildren(...describeNode(this.network, v, true));
    const { offsetWidth: width, offsetHeight: height } = tooltip, gap = radius + 10;
    tooltip.style.left = `${
      Math.max(x + gap + width < camera.width ? x + gap : x - gap - width, 0)
    }px`;
    tooltip.style.top = `${clamp(y - 20, 0, Math.max(camera.height - height, 0))}px`;
  }

  select(nodes) {
    this.scene.selection = {
      nodes,
      path: nodes.length === 2 ? this.network.edges.path(...nodes) : [],
    };
    showCard(this.network, this.scene.selection, {
      onPick: (v) => this.reveal([v]),
      onClear: () => this.select([]),
    });
    this.redraw();
  }

  /** The selection once `v` is added. A third node starts afresh. */
  including(v) {
    const { nodes } = this.scene.selection;
    return nodes.length === 1 && nodes[0] !== v ? [nodes[0], v] : [v];
  }

  tap(point, reach) {
    const v = this.scene.nodeAt(point, reach);
    this.select(v < 0 ? [] : this.including(v));
  }

  /** Selects nodes, and brings them into view. */
  reveal(nodes) {
    const { camera, network, scene } = this, [v] = nodes;
    this.select(nodes);
    const box = camera.boxOf([
      ...nodes,
      ...nodes.length === 2 ? scene.selection.path : network.edges.neighbors(v),
    ]);
    if (nodes.length === 1) {
      box.width += 2 * Math.abs(box.x - network.x[v]);
      box.height += 2 * Math.abs(box.y - network.y[v]);
      Object.assign(box, { x: network.x[v], y: network.y[v] });
    }
    const closest = Math.max(CLOSE_GAP / scene.spacing, camera.scaleFor(camera.everything));
    camera.lookAt(box.x, box.y, Math.min(0.85 * camera.scaleFor(box), closest));
    this.hover(null);
  }
}

function showHeading({ title, kind, n, edges, nLeftOut, nUndrawnNodes, omissions }) {
  document.title = byId("title").textContent = title ?? `A ${kind}`;
  const leftOut = nLeftOut ? `, ${formatted(nLeftOut)} left out` : "";
  byId("summary").textContent = `${counted(n, "node")}, ${counted(edges.count, "edge")}${leftOut}`;
  const undrawn = `The ${kind} lacks ${counted(nUndrawnNodes, "node")} of the network.`;
  const notes = nUndrawnNodes ? [undrawn, ...omissions] : omissions;
  byId("notes").append(...notes.map((note) => element("li", {}, note)));
}

function offerColors(explorer) {
  const { columns, isColored } = explorer.network, menu = byId("color");
  const choices = [null, ...columns.filter((column) => column.codes || column.isScale)];
  menu.append(...choices.map((column) => element("option", {}, column?.name ?? "node size")));
  menu.selectedIndex = isColored ? 1 : 0;
  menu.addEventListener("change", () => explorer.colorBy(choices[menu.selectedIndex]));
  explorer.colorBy(choices[menu.selectedIndex]);
}

function listenForCommands(explorer) {
  const { camera, scene, network } = explorer;
  const moving = (move) => () => {
    move();
    explorer.moved();
  };
  const keys = {
    "ArrowLeft": moving(() => camera.pan(KEY_STEP, 0)),
    "ArrowRight": moving(() => camera.pan(-KEY_STEP, 0)),
    "ArrowUp": moving(() => camera.pan(0, KEY_STEP)),
    "ArrowDown": moving(() => camera.pan(0, -KEY_STEP)),
    "+": moving(() => camera.zoomBy(ZOOM_STEP)),
    "=": () => keys["+"](),
    "-": moving(() => camera.zoomBy(1 / ZOOM_STEP)),
    "0": moving(() => camera.fit()),
    "/": () => byId("search").focus(),
    "s": () => savePicture(scene, network.title),
    "Enter": () => explorer.tap({ x: camera.width / 2, y: camera.height / 2 }, Infinity),
    "Escape": () => explorer.select([]),
  };
  for (const [id, key] of [["zoom-in", "+"], ["zoom-out", "-"], ["fit", "0"], ["save", "s"]]) {
    byId(id).addEventListener("click", keys[key]);
  }
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (
      !Object.hasOwn(keys, key) || event.defaultPrevented || event.ctrlKey || event.metaKey ||
      event.altKey
    ) return;
    // Controls keep the keys that they use themselves.
    if (key === "Escape" && target.matches("input")) return byId("stage").focus();
    if (target.matches(key === "Enter" ? "input, select, button, summary" : "input, select")) {
      return;
    }
    event.preventDefault();
    keys[key]();
  });
}

async function openPage() {
  const network = await readNetwork(byId("data").textContent);
  showHeading(network);
  const explorer = new Explorer(network), stage = byId("stage");
  offerColors(explorer);
  explorer.select([]);
  listenForCommands(explorer);
  listenForSearch(network, (v) => {
    explorer.reveal(explorer.including(v));
    stage.focus();
  });
  listenForGestures(stage, explorer.camera, {
    onMove: () => explorer.moved(),
    onHover: (point) => explorer.hover(point),
    onTap: (point) => {
      explorer.tap(point, reachOf(point));
      // A finger cannot hover.
      if (point.isTouch) explorer.hover(point);
    },
  });
  new globalThis.ResizeObserver(() => {
    const { camera } = explorer;
    if (camera.width === stage.clientWidth && camera.height === stage.clientHeight) return;
    camera.resize(stage.clientWidth, stage.clientHeight);
    explorer.redraw();
  }).observe(stage);
}

openPage().catch((error) => {
  byId("summary").textContent = `This page cannot be opened: ${error.message}`;
  throw error;
});
