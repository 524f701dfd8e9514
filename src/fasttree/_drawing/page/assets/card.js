// Words about nodes: the tooltip, and the card that describes the selection.

import { nameOf } from "./data.js";
import { byId, counted, element, formatted, shortened } from "./dom.js";

const MAX_LISTED = 200;
// The tooltip is cut to this many rows and characters. The card has everything.
const MAX_ROWS = 12, MAX_VALUE = 120;

function hint(text) {
  return element("p", { className: "hint" }, text);
}

/** A fraction has seven digits, or three decimals if those are more. */
function rounded(value) {
  if (typeof value !== "number") return value;
  return Number(Math.abs(value) < 1e4 ? value.toPrecision(7) : value.toFixed(3));
}

/** A node's name, and a table of its label and data. */
export function describeNode(network, v, isBrief) {
  const name = nameOf(network, v), label = network.labels[v];
  const rows = network.columns.map((column) => [column.name, rounded(column.values[v])])
    .filter(([key, value]) =>
      value !== null && !Number.isNaN(value) && !(key === "label" && value === name)
    );
  if (name !== label) rows.unshift(["node", label]);
  const cut = (text) => isBrief ? shortened(String(text), MAX_VALUE) : String(text);
  const cells = rows.slice(0, isBrief ? MAX_ROWS : undefined)
    .flatMap(([key, value]) => [element("dt", {}, cut(key)), element("dd", {}, cut(value))]);
  return [element("h2", {}, cut(name)), element("dl", {}, ...cells)];
}

function nodeList(network, id, heading, nodes, onPick) {
  const button = (v) =>
    element("button", { className: "name", onclick: () => onPick(v) }, nameOf(network, v));
  const items = Array.from(nodes.slice(0, MAX_LISTED), button);
  if (nodes.length > MAX_LISTED) items.push(`and ${formatted(nodes.length - MAX_LISTED)} more`);
  return element(
    "div",
    { id },
    element("h3", {}, heading),
    element("div", { className: "nodes" }, ...items),
  );
}

function describeOne(network, v, onPick) {
  const kept = network.edges.neighbors(v), leftOut = network.leftOut.neighbors(v);
  const nLeftOut = network.degree[v] - kept.length;
  const parts = describeNode(network, v, false);
  parts.push(
    nodeList(
      network,
      "kept",
      `${counted(kept.length, "edge")} in the ${network.kind}`,
      kept,
      onPick,
    ),
  );
  if (network.nLeftOut || nLeftOut) {
    const held = leftOut.length < nLeftOut
      ? `, of which this page holds ${formatted(leftOut.length)}`
      : "";
    parts.push(
      nodeList(
        network,
        "left-out",
        `${counted(nLeftOut, "edge")} left out${held}`,
        leftOut,
        onPick,
      ),
    );
  }
  return [...parts, hint("Select a second node for the path between them.")];
}

function describeTwo(network, { nodes, path }, onPick) {
  const title = element("h2", {}, nodes.map((v) => nameOf(network, v)).join(" to "));
  if (!path.length) return [title, hint(`No path joins them in the ${network.kind}.`)];
  const what = network.kind === "backbone" ? "A shortest path" : "The path";
  return [
    title,
    nodeList(network, "path", `${what} has ${counted(path.length - 1, "edge")}`, path, onPick),
  ];
}

export function showCard(network, selection, { onPick, onClear }) {
  const { nodes } = selection;
  if (!nodes.length) {
    return byId("card").replaceChildren(
      hint("Select a node to see its edges, and a second for the path between them."),
    );
  }
  byId("card").replaceChildren(
    element(
      "button",
      { id: "clear", title: "Clear the selection (Esc)", onclick: onClear },
      "\u00d7",
    ),
    ...nodes.length === 1
      ? describeOne(network, nodes[0], onPick)
      : describeTwo(network, selection, onPick),
  );
}
