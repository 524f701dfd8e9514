// Saving the view as a PNG, with its title and legend.

import { element, shortened } from "./dom.js";
import { RAMP } from "./legend.js";
import { FONT, INK } from "./names.js";

// The picture has at least this many pixels to one on the screen, so that it prints well.
const MIN_RATIO = 2;
const TITLE_HEIGHT = 44, KEY_WIDTH = 200, KEY_PADDING = 16, ROW = 22, MAX_KEY_TEXT = 26;

function drawRamp(context, ticks, width) {
  const ramp = context.createLinearGradient(0, 0, width, 0);
  RAMP.forEach((color, i) => ramp.addColorStop(i / (RAMP.length - 1), color));
  context.fillStyle = ramp;
  context.fillRect(0, -5, width, 10);
  context.fillStyle = INK;
  ["left", "center", "right"].forEach((align, i) => {
    context.textAlign = align;
    context.fillText(ticks[i], i * width / 2, ROW - 4);
  });
  context.textAlign = "left";
}

function drawKey(context, { title, ticks, entries }) {
  const width = KEY_WIDTH - 2 * KEY_PADDING;
  context.font = `bold 13px ${FONT}`;
  context.fillText(shortened(title, MAX_KEY_TEXT), 0, 0, width);
  context.font = `12px ${FONT}`;
  context.strokeStyle = "#00000055";
  context.translate(0, ROW);
  if (ticks) {
    drawRamp(context, ticks, width);
    context.translate(0, 2 * ROW);
  }
  entries.filter((entry) => !entry.isHidden).forEach(({ name, color }, row) => {
    context.beginPath();
    context.arc(6, row * ROW, 5.5, 0, 2 * Math.PI);
    context.fillStyle = color;
    context.fill();
    context.stroke();
    context.fillStyle = INK;
    context.fillText(shortened(name, MAX_KEY_TEXT), 20, row * ROW, width - 20);
  });
}

export function savePicture(scene, title) {
  const { camera, coloring } = scene, ratio = Math.max(globalThis.devicePixelRatio, MIN_RATIO);
  const view = element("canvas");
  scene.draw(view, ratio);
  const top = title ? TITLE_HEIGHT : 0, hasKey = coloring.title !== undefined;
  const width = view.width + (hasKey ? KEY_WIDTH : 0) * ratio, height = view.height + top * ratio;
  const picture = element("canvas", { width, height }), context = picture.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(view, 0, top * ratio);
  context.scale(ratio, ratio);
  Object.assign(context, { fillStyle: INK, textBaseline: "middle", font: `bold 18px ${FONT}` });
  if (title) context.fillText(title, KEY_PADDING, top / 2 + 4, width / ratio - 2 * KEY_PADDING);
  context.translate(camera.width + KEY_PADDING, top + ROW);
  if (hasKey) drawKey(context, coloring);
  picture.toBlob((blob) => {
    const href = URL.createObjectURL(blob);
    element("a", { href, download: `${shortened(title || "tree", 60)}.png` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
