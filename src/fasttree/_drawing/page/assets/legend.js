// From a column of node data to each node's colour, and the legend that hides classes.

import { byId, element, formatted } from "./dom.js";
import { blend, pixelOf } from "./raster.js";

// Evenly spaced samples of viridis.
export const RAMP = [
  "#440154",
  "#472d7b",
  "#3b528b",
  "#2c728e",
  "#21918c",
  "#28ae80",
  "#5ec962",
  "#addc30",
  "#fde725",
];
const PALE = pixelOf("#62b0e3"), DEEP = pixelOf("#06275e");
// If the largest number is this many times the median, a linear scale would show one colour.
const SKEW_FOR_LOG = 30;

/** With no data to show, larger nodes are darker, so that hubs stand out from their leaves. */
function shadesOf(sizes) {
  const least = Math.log(sizes.findLast((size) => size > 0) ?? 1);
  const shades = new Int32Array(sizes.length);
  for (let v = 0; v < sizes.length; v++) {
    const share = least ? Math.max(1 - Math.log(sizes[v]) / least, 0) : 0.5;
    shades[v] = sizes[v] === sizes[v - 1] ? shades[v - 1] : blend(PALE, DEEP, share);
  }
  return shades;
}

/** Where each number lies from 0 to 1, and what the ends of that scale say. */
function scaleOf(numbers) {
  const known = numbers.filter(Number.isFinite).sort();
  const low = known[0], high = known.at(-1), median = known[known.length >> 1];
  const isLog = low > 0 && high > SKEW_FOR_LOG * median;
  const warp = isLog ? Math.log : (number) => number / 2;
  const from = warp(low), span = warp(high) - from;
  // Enough to tell the ends apart.
  let digits = 4;
  while (low < high && low.toPrecision(digits) === high.toPrecision(digits)) digits++;
  const shown = (number) => {
    if (Math.abs(number) >= 1e15) return number.toExponential(digits - 1);
    return Number.isInteger(number)
      ? formatted(number)
      : String(Number(number.toPrecision(digits)));
  };
  return {
    place: (number) => span ? (warp(number) - from) / span : 0.5,
    ticks: known.length ? [shown(low), isLog ? "log scale" : "", shown(high)] : null,
  };
}

/** `entries` are the legend's rows, and `entryOf` each node's row, if it has one. */
export class Coloring {
  constructor(network, column) {
    this.title = column?.name;
    this.colors = column ? new Int32Array(network.n) : shadesOf(network.size);
    this.isHidden = new Uint8Array(network.n);
    this.entryOf = new Int32Array(network.n).fill(-1);
    this.entries = (column?.classes ?? []).map(([name, color]) => ({ name, color }));
    const missing = this.entries.push({ name: "no value", color: network.missingColor }) - 1;
    if (column?.codes) {
      column.codes.forEach((code, v) => this.entryOf[v] = code < 0 ? missing : code);
    }
    if (column?.isScale) this.paintScale(column.values, missing);
    for (const entry of this.entries) {
      Object.assign(entry, { count: 0, pixel: pixelOf(entry.color) });
    }
    this.entryOf.forEach((row, v) => {
      if (row < 0) return;
      this.colors[v] = this.entries[row].pixel;
      this.entries[row].count++;
    });
    if (!this.entries[missing].count) this.entries.pop();
  }

  paintScale(values, missing) {
    const numbers = Float64Array.from(values, (value) => value === null ? NaN : Number(value));
    const { place, ticks } = scaleOf(numbers);
    const stops = RAMP.map(pixelOf);
    this.ticks = ticks;
    numbers.forEach((number, v) => {
      if (!Number.isFinite(number)) return this.entryOf[v] = missing;
      const at = place(number) * (stops.length - 1),
        stop = Math.min(Math.floor(at), stops.length - 2);
      this.colors[v] = blend(stops[stop], stops[stop + 1], at - stop);
    });
  }

  toggle(entry) {
    entry.isHidden = !entry.isHidden;
    this.entryOf.forEach((row, v) => this.isHidden[v] = this.entries[row]?.isHidden ? 1 : 0);
  }
}

function entryButton(coloring, entry, onChange) {
  const swatch = element("span", { className: "swatch" });
  swatch.style.background = entry.color;
  const button = element(
    "button",
    { className: "entry", title: `Hide or show ${entry.name}` },
    swatch,
    element("span", { className: "name" }, entry.name),
    element("span", { className: "count" }, formatted(entry.count)),
  );
  button.setAttribute("aria-pressed", true);
  button.addEventListener("click", () => {
    coloring.toggle(entry);
    button.setAttribute("aria-pressed", !entry.isHidden);
    onChange();
  });
  return button;
}

export function showLegend(coloring, onChange) {
  const legend = byId("legend");
  legend.replaceChildren(
    ...coloring.entries.map((entry) => entryButton(coloring, entry, onChange)),
  );
  if (!coloring.ticks) return;
  const ramp = element("div", { className: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${RAMP})`;
  const ticks = coloring.ticks.map((tick) => element("span", {}, tick));
  legend.prepend(ramp, element("div", { className: "ticks" }, ...ticks));
}
