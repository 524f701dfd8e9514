// Finding a node by its label or name.

import { nameOf } from "./data.js";
import { byId, element, formatted } from "./dom.js";

const MAX_MATCHES = 8;

/** Without case and accents. */
function folded(text) {
  return (/^[ -~]*$/.test(text) ? text : text.normalize("NFKD").replace(/\p{M}/gu, ""))
    .toLowerCase();
}

/** Whole matches come first, then those at the start, then the rest; the largest first in each. */
function findMatches(network, keys, query) {
  const wanted = folded(query.trim()), ranks = [[], [], [], []];
  const rankOf = (texts, v) => {
    const at = texts[v].indexOf(wanted);
    if (at) return at < 0 ? Infinity : 3;
    if (texts[v] !== wanted) return 2;
    return network.labels[v] === query || network.names[v] === query ? 0 : 1;
  };
  for (let v = 0; v < network.n; v++) {
    ranks[Math.min(rankOf(keys[0], v), rankOf(keys.at(-1), v))]?.push(v);
  }
  const count = ranks.reduce((sum, nodes) => sum + nodes.length, 0);
  return {
    count,
    best: ranks.flatMap((nodes) => nodes.slice(0, MAX_MATCHES)).slice(0, MAX_MATCHES),
  };
}

export function listenForSearch(network, onPick) {
  const input = byId("search"), list = byId("matches");
  let keys = null, matches = [], current = 0;

  function pick(v) {
    input.value = "";
    update();
    onPick(v);
  }

  function highlight(index) {
    current = (index + matches.length) % matches.length;
    [...list.children].forEach((item, i) => item.setAttribute("aria-selected", i === current));
  }

  function itemFor(v) {
    const name = nameOf(network, v), label = network.labels[v];
    const item = element(
      "li",
      { role: "option", onclick: () => pick(v) },
      element("span", { className: "name" }, name),
    );
    if (name !== label) item.append(element("span", { className: "name count" }, label));
    return item;
  }

  function update() {
    keys ??= [...new Set([network.labels, network.names])].map((texts) =>
      texts.map((text) => folded(text ?? ""))
    );
    const { count, best } = input.value ? findMatches(network, keys, input.value) : { best: [] };
    matches = best;
    list.replaceChildren(...matches.map(itemFor));
    highlight(0);
    const more = count > best.length ? `and ${formatted(count - best.length)} more` : "";
    byId("match-count").textContent = count === 0 ? "No node matches." : more;
    input.setAttribute("aria-expanded", matches.length > 0);
  }

  input.addEventListener("input", update);
  input.addEventListener("keydown", (event) => {
    if (!matches.length || event.isComposing) return;
    if (event.key === "Enter") pick(matches[current]);
    else if (event.key === "ArrowDown") highlight(current + 1);
    else if (event.key === "ArrowUp") highlight(current - 1);
    else return;
    event.preventDefault();
  });
}
