// The network: unpacked from the page's JSON, and searched.
// Nodes are numbered from the largest down. The edges that are drawn are the branches of a tree
// and, in a backbone, the chords between them.

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

async function unpackPart(part) {
  const text = atob(part.base64);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const inflated = new Response(packed).body.pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(inflated).arrayBuffer());
  if (part.type === "json") return JSON.parse(new TextDecoder().decode(planes));
  // All the items' first bytes come first, then their second bytes, and so on.
  const width = ARRAYS[part.type].BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(planes.length);
  for (let plane = 0, from = 0; plane < width; plane++) {
    for (let to = plane; to < bytes.length; to += width) bytes[to] = planes[from++];
  }
  return new ARRAYS[part.type](bytes.buffer);
}

async function unpack(value) {
  if (value === null || typeof value !== "object") return value;
  if ("base64" in value) return unpackPart(value);
  await Promise.all(Object.keys(value).map(async (key) => value[key] = await unpack(value[key])));
  return value;
}

/** Edge i joins first[i] to second[i], which is the smaller node. */
function edgesOf({ steps: first, spans: second }) {
  for (let i = 0, u = 0; i < first.length; i++) {
    first[i] = u += first[i];
    second[i] += u;
  }
  return { first, second, count: first.length };
}

/** The neighbours of each node, by the edges of some lists. */
class Adjacency {
  constructor(n, ...lists) {
    const start = this.start = new Int32Array(n + 1);
    for (const { first, second, count } of lists) {
      for (let i = 0; i < count; i++) {
        start[first[i]]++;
        start[second[i]]++;
      }
    }
    for (let v = 0; v < n; v++) start[v + 1] += start[v];
    const ends = this.ends = new Int32Array(start[n]);
    for (const { first, second, count } of lists) {
      for (let i = count - 1; i >= 0; i--) {
        ends[--start[first[i]]] = second[i];
        ends[--start[second[i]]] = first[i];
      }
    }
    this.count = ends.length / 2;
  }

  degree(v) {
    return this.start[v + 1] - this.start[v];
  }

  neighbors(v) {
    return this.ends.subarray(this.start[v], this.start[v + 1]);
  }

  /** A shortest path, ends included, by breadth-first search; empty if there is none. */
  path(source, target) {
    const next = new Int32Array(this.start.length).fill(-1);
    const queue = [target];
    next[target] = target;
    for (let i = 0; i < queue.length && next[source] < 0; i++) {
      for (const v of this.neighbors(queue[i])) {
        if (next[v] >= 0) continue;
        next[v] = queue[i];
        queue.push(v);
      }
    }
    if (next[source] < 0) return [];
    const path = [source];
    while (path.at(-1) !== target) path.push(next[path.at(-1)]);
    return path;
  }
}

export async function readNetwork(json) {
  const network = await unpack(JSON.parse(json));
  network.n = network.labels.length;
  network.names ??= network.labels;
  network.branches = edgesOf(network.branches);
  network.chords = edgesOf(network.chords);
  network.edges = new Adjacency(network.n, network.branches, network.chords);
  network.leftOut = new Adjacency(network.n, edgesOf(network.leftOut));
  return network;
}

export function nameOf(network, v) {
  return network.names[v] ?? network.labels[v];
}
