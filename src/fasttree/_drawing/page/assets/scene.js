// The drawing: edges, nodes, the selection and names, at sizes that suit the zoom.

import { nameOf } from "./data.js";
import { clamp } from "./dom.js";
import { drawNames } from "./names.js";
import { blend, pixelOf, Raster, WHITE } from "./raster.js";

const EDGE = pixelOf("#7b8794"), DARK = pixelOf("#1d2733");
const PATH = pixelOf("#e0245e"), LEFT_OUT = pixelOf("#7c4ddb");
// How far all else fades behind a selection.
const FADE = 0.68;
// Radii in pixels, chosen by eye on trees of 30 to 300,000 nodes.
const MIN_RADIUS = 0.42,
  MAX_LEAF_RADIUS = 6,
  MAX_HUB_RADIUS = 20,
  MIN_RIMMED = 2.2,
  MIN_SELECTED = 2.5;
// So many nodes are tried for a name. If more are in view, each is the largest in a square cell
// of so many pixels.
const MAX_NAMED = 400, NAME_CELL = 32;
// So many edges are enough to find their median length.
const SAMPLE = 2000;
// Branches from this weight on, out of 255, are drawn over the smallest nodes.
const HEAVY = 130;
// Chords that would cover the view more often than this are only a haze, so a sample is drawn.
const MAX_CHORD_COVER = 5;

/** The usual distance between neighbouring nodes, on the grid of the coordinates. */
function spacingOf({ n, x, y, branches: { first, second, count } }, box) {
  const even = Math.max(box.width, box.height, 1) / Math.sqrt(n + 1);
  const lengths = [];
  for (let i = 0; i < count; i += Math.ceil(count / SAMPLE)) {
    lengths.push(Math.hypot(x[first[i]] - x[second[i]], y[first[i]] - y[second[i]]));
  }
  return clamp(lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? even, even / 2, even);
}

export class Scene {
  constructor(network, camera) {
    this.network = network;
    this.camera = camera;
    this.spacing = spacingOf(network, camera.everything);
    const nSized = network.size.findLastIndex((size) => size > 0) + 1;
    this.usualSize = nSized ? network.size[nSized >> 1] : 1;
    this.radii = new Float32Array(network.n);
    this.coloring = null;
    // The chosen nodes, and the path if they are two.
    this.selection = { nodes: [], path: [] };
  }

  /** Areas follow sizes, or a lower power of them where the largest would hide too much. */
  setRadii() {
    const { n, size } = this.network;
    const gap = this.spacing * this.camera.scale;
    this.leaf = clamp(Math.min(0.25 * gap, 0.62 * Math.sqrt(gap)), MIN_RADIUS, MAX_LEAF_RADIUS);
    const hub = Math.min(6 + 3 * this.leaf, MAX_HUB_RADIUS);
    const power = Math.min(0.5, Math.log(hub / this.leaf) / Math.log(1 / this.usualSize));
    for (let v = 0, radius = 0; v < n; v++) {
      if (size[v] !== size[v - 1]) {
        radius = this.leaf * Math.max((size[v] / this.usualSize) ** power, 0.6);
      }
      this.radii[v] = radius;
    }
  }

  /** `ratio` is the number of the canvas's pixels to one of the camera's. */
  draw(canvas, ratio) {
    const width = Math.ceil(this.camera.width * ratio),
      height = Math.ceil(this.camera.height * ratio);
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
    }
    if (this.raster?.width !== width || this.raster.height !== height) {
      this.raster = new Raster(width, height);
    }
    this.ratio = ratio;
    this.setRadii();
    this.raster.clear();
    this.drawChords();
    this.drawBranches(0, HEAVY);
    const inView = this.nodesInView();
    let next = inView.length - 1;
    for (; next >= 0 && this.radii[inView[next]] < MIN_RIMMED; next--) this.drawNode(inView[next]);
    this.drawBranches(HEAVY, 256);
    for (; next >= 0; next--) this.drawNode(inView[next]);
    const lit = this.drawSelection();
    const context = canvas.getContext("2d");
    context.putImageData(this.raster.image, 0, 0);
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    const named = lit.length ? lit.filter((v) => this.isInView(v)) : inView;
    drawNames(context, this.camera, this.marksFor(named), named.length);
  }

  isInView(v) {
    const { camera } = this, x = camera.screenX(v), y = camera.screenY(v), radius = this.radii[v];
    return x > -radius && x < camera.width + radius && y > -radius && y < camera.height + radius;
  }

  nodesInView() {
    const nodes = new Int32Array(this.network.n);
    let count = 0;
    for (let v = 0; v < nodes.length; v++) {
      if (!this.coloring.isHidden[v] && this.isInView(v)) nodes[count++] = v;
    }
    return nodes.subarray(0, count);
  }

  drawEdge(u, v, thickness, color, opacity) {
    const { camera, ratio } = this;
    if (!camera.lengthInView(u, v)) return;
    const x0 = camera.screenX(u) * ratio, y0 = camera.screenY(u) * ratio;
    const x1 = camera.screenX(v) * ratio, y1 = camera.screenY(v) * ratio;
    this.raster.line(x0, y0, x1, y1, thickness * ratio, color, opacity);
  }

  /** Those whose weight in the trunk is from `least` to under `most`. */
  drawBranches(least, most) {
    const { branches: { first, second, count }, edges, trunk } = this.network;
    const { colors, isHidden } = this.coloring;
    const twig = clamp(0.36 * this.leaf, 0.3, 1.2), faint = Math.min(0.3 + 0.1 * this.leaf, 0.6);
    for (let i = count - 1; i >= 0; i--) {
      const u = first[i], v = second[i];
      if (trunk[i] < least || trunk[i] >= most || isHidden[u] || isHidden[v]) continue;
      const weight = trunk[i] * trunk[i] / 255 ** 2;
      // A hub's thousands of spokes would add up to a solid disc.
      const thinning = Math.min(Math.sqrt(60 / edges.degree(u)), 1);
      const opacity = faint * thinning + (0.9 - faint) * weight * Math.max(thinning, weight);
      const color = blend(blend(EDGE, colors[v], 0.4 * (1 - weight)), DARK, 0.6 * weight);
      this.drawEdge(u, v, twig + 1.3 * weight, color, opacity);
    }
  }

  /** The more of the view they cover, the fainter they are. */
  drawChords() {
    const { camera, network: { chords: { first, second, count } }, coloring: { isHidden } } = this;
    const isShown = (i) => !isHidden[first[i]] && !isHidden[second[i]];
    let length = 0;
    for (let i = 0; i < count; i++) {
      if (isShown(i)) length += camera.lengthInView(first[i], second[i]);
    }
    const cover = length / (camera.width * camera.height);
    this.chordStride = Math.ceil(cover / MAX_CHORD_COVER);
    const opacity = 0.45 / Math.sqrt(1 + 12 * cover / this.chordStride);
    for (let i = 0; length && i < count; i += this.chordStride) {
      if (isShown(i)) this.drawEdge(first[i], second[i], 0.8, EDGE, opacity);
    }
  }

  drawNode(v, radius = this.radii[v], rim = null) {
    const { camera, raster, ratio } = this, color = this.coloring.colors[v];
    const x = camera.screenX(v) * ratio, y = camera.screenY(v) * ratio;
    if (rim !== null) raster.dot(x, y, (radius + 3.5) * ratio, rim);
    if (radius >= MIN_RIMMED) {
      raster.dot(x, y, (radius + (rim === null ? 0.7 : 1.5)) * ratio, WHITE);
    }
    // A node with no value is hollow.
    if (color === WHITE) raster.dot(x, y, radius * ratio, EDGE);
    raster.dot(x, y, (color === WHITE ? 0.7 * radius : radius) * ratio, color);
  }

  /** Returns the nodes that stand out, the chosen ones first. */
  drawSelection() {
    const { nodes, path } = this.selection, [chosen] = nodes;
    if (!nodes.length) return [];
    this.raster.fade(FADE);
    let others = path.slice(1, -1);
    if (nodes.length === 1) {
      const kept = this.drawSpokes(chosen, this.network.edges, DARK);
      others = [
        ...kept.concat(this.drawSpokes(chosen, this.network.leftOut, LEFT_OUT)).sort((u, v) =>
          u - v
        ),
      ];
    }
    for (let i = 1; i < path.length; i++) this.drawEdge(path[i - 1], path[i], 3, PATH, 1);
    const least = others.length > MAX_NAMED ? 1 : MIN_SELECTED;
    for (const v of others.toReversed()) this.drawNode(v, Math.max(this.radii[v], least));
    for (const v of nodes) this.drawNode(v, this.chosenRadius(v), nodes.length === 1 ? DARK : PATH);
    return [...nodes, ...others];
  }

  drawSpokes(hub, edges, color) {
    const ends = Array.from(edges.neighbors(hub)).filter((v) => !this.coloring.isHidden[v]);
    const strength = clamp(6 / Math.sqrt(ends.length), 0.1, 1);
    for (const v of ends) this.drawEdge(hub, v, 0.6 + strength, color, 0.75 * strength);
    return ends;
  }

  chosenRadius(v) {
    return Math.max(this.radii[v], 2 * MIN_SELECTED);
  }

  marksFor(nodes) {
    const { camera, network } = this, marks = [], cells = new Set();
    for (let i = 0; i < nodes.length && marks.length < MAX_NAMED; i++) {
      const v = nodes[i], x = camera.screenX(v), y = camera.screenY(v);
      const isBold = this.selection.nodes.includes(v);
      const cell = Math.floor(x / NAME_CELL) << 12 | Math.abs(y / NAME_CELL);
      if (!isBold && (network.names[v] === null || cells.has(cell))) continue;
      if (nodes.length > MAX_NAMED) cells.add(cell);
      const radius = isBold ? this.chosenRadius(v) + 3.5 : this.radii[v];
      marks.push({ x, y, radius, name: nameOf(network, v), isBold });
    }
    return marks;
  }

  /** The node on top at a point, or else the nearest within `reach` pixels, or else -1. */
  nodeAt({ x, y }, reach) {
    const { camera, radii } = this;
    let nearest = -1;
    for (let v = 0; v < radii.length; v++) {
      if (this.coloring.isHidden[v]) continue;
      const dx = camera.screenX(v) - x, dy = camera.screenY(v) - y;
      const gap = Math.sqrt(dx * dx + dy * dy) - radii[v];
      if (gap <= 0) return v;
      if (gap < reach) [nearest, reach] = [v, gap];
    }
    return nearest;
  }
}
