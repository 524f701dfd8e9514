// Names on the drawing: the most important nodes first, each if there is room for it.

import { clamp, shortened } from "./dom.js";

export const INK = "#1d2733";
export const FONT = "system-ui, sans-serif";
const NAME_HEIGHT = 14, MAX_NAME = 36;

function overlap(a, b, margin) {
  return Math.abs(a.x - b.x) < (a.width + b.width) / 2 + margin &&
    Math.abs(a.y - b.y) < (a.height + b.height) / 2 + margin;
}

/**
 * `marks` are the nodes to try, as { x, y, radius, name, isBold }. The more nodes there are in
 * view, the further apart names keep, so that they leave the drawing to be seen.
 */
export function drawNames(context, { width, height }, marks, nInView) {
  const margin = clamp(1.8 * Math.sqrt(nInView) - 14, 1, 48);
  const dots = marks.map(({ x, y, radius }) => ({
    x,
    y,
    width: 1.4 * radius,
    height: 1.4 * radius,
  }));
  const placed = [];
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { lineWidth: 3.5, strokeStyle: "#ffffffe6", fillStyle: INK });
  marks.forEach(({ x, y, radius, name, isBold }, i) => {
    if (placed.some((other) => !isBold && overlap(dots[i], other, margin - NAME_HEIGHT))) return;
    context.font = isBold ? `bold 13px ${FONT}` : `12px ${FONT}`;
    const text = shortened(name, MAX_NAME);
    const size = { width: context.measureText(text).width + 2, height: NAME_HEIGHT };
    const dx = radius + 3 + size.width / 2, dy = radius + 2 + size.height / 2;
    const sides = [{ x: x + dx, y }, { x: x - dx, y }, { x, y: y - dy }, { x, y: y + dy }];
    const free = sides.map((side) => ({ ...side, ...size })).filter((box) =>
      Math.abs(box.x - width / 2) <= (width - box.width) / 2 &&
      Math.abs(box.y - height / 2) <= (height - box.height) / 2 &&
      !placed.some((other) => overlap(box, other, isBold ? 0 : margin))
    );
    // A name may hide a smaller node if it must. Beside a larger one, it would seem to be that one's.
    const clear = free.filter((box) =>
      isBold || !dots.some((dot, j) => j < i && overlap(box, dot, dot.width / 2))
    );
    const box = clear.find((box) => !dots.some((dot) => overlap(box, dot, 0))) ?? clear[0];
    if (!box) return;
    placed.push(box);
    context.strokeText(text, box.x, box.y);
    context.fillText(text, box.x, box.y);
  });
}
