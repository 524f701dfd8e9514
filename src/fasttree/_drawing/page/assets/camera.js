// Which part of the drawing is in view. A point p is at p * scale + offset on the screen.

import { clamp } from "./dom.js";

// In pixels to a step of the coordinates' grid. Any closer, and the grid would show.
const MAX_SCALE = 2;
const MARGIN = 36;

export class Camera {
  constructor(network) {
    this.network = network;
    this.width = this.height = this.scale = 1;
    this.offsetX = this.offsetY = 0;
    this.everything = this.boxOf(network.x.keys());
  }

  screenX(v) {
    return this.network.x[v] * this.scale + this.offsetX;
  }

  screenY(v) {
    return this.network.y[v] * this.scale + this.offsetY;
  }

  /** 0 if the edge misses the view, and otherwise about how many pixels of it are in view. */
  lengthInView(u, v) {
    const halfWidth = this.width / 2, halfHeight = this.height / 2;
    const x = this.screenX(u) - halfWidth, y = this.screenY(u) - halfHeight;
    const dx = this.screenX(v) - halfWidth - x, dy = this.screenY(v) - halfHeight - y;
    const spanX = Math.min(Math.max(x, x + dx), halfWidth) -
      Math.max(Math.min(x, x + dx), -halfWidth);
    const spanY = Math.min(Math.max(y, y + dy), halfHeight) -
      Math.max(Math.min(y, y + dy), -halfHeight);
    const passesBy =
      Math.abs(x * dy - y * dx) > halfWidth * Math.abs(dy) + halfHeight * Math.abs(dx);
    return spanX < 0 || spanY < 0 || passesBy ? 0 : Math.max(spanX, spanY);
  }

  boxOf(nodes) {
    const { x, y } = this.network;
    let left = Infinity, right = -Infinity, top = Infinity, bottom = -Infinity;
    for (const v of nodes) {
      left = Math.min(left, x[v]);
      right = Math.max(right, x[v]);
      top = Math.min(top, y[v]);
      bottom = Math.max(bottom, y[v]);
    }
    if (left > right) {
      left =
        right =
        top =
        bottom =
          0;
    }
    return {
      x: (left + right) / 2,
      y: (top + bottom) / 2,
      width: right - left,
      height: bottom - top,
    };
  }

  /** The scale at which a box fills the view. */
  scaleFor(box) {
    const room = (side) => Math.max(side - 2 * MARGIN, side / 2);
    return Math.min(room(this.width) / box.width, room(this.height) / box.height, MAX_SCALE);
  }

  /** 1 when the whole drawing just fits. */
  get zoom() {
    return this.scale / this.scaleFor(this.everything);
  }

  lookAt(x, y, scale) {
    this.scale = clamp(scale, this.scaleFor(this.everything) / 4, MAX_SCALE);
    this.offsetX = this.width / 2 - x * this.scale;
    this.offsetY = this.height / 2 - y * this.scale;
  }

  fit(box = this.everything, share = 1) {
    this.lookAt(box.x, box.y, this.scaleFor(box) * share);
  }

  pan(dx, dy) {
    this.offsetX += dx;
    this.offsetY += dy;
  }

  /** The point at (x, y) on the screen stays where it is. */
  zoomBy(factor, x = this.width / 2, y = this.height / 2) {
    const { scale, offsetX, offsetY } = this;
    this.lookAt((x - offsetX) / scale, (y - offsetY) / scale, scale * factor);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** The middle of the view and the zoom stay as they are. */
  resize(width, height) {
    const { scale, zoom } = this;
    const x = (this.width / 2 - this.offsetX) / scale, y = (this.height / 2 - this.offsetY) / scale;
    this.width = Math.max(width, 1);
    this.height = Math.max(height, 1);
    this.lookAt(x, y, zoom * this.scaleFor(this.everything));
  }
}
