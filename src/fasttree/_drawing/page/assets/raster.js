// Smooth dots and lines, written straight into pixels.
// A canvas's own paths take seconds for 300,000 of each, and WebGL is not everywhere.

/** "#rrggbb" as the integer that a pixel holds: red is its lowest byte. */
export function pixelOf(color) {
  const rgb = parseInt(color.slice(1), 16);
  return rgb >> 16 | rgb & 0xff00 | (rgb & 0xff) << 16;
}

/** `over` laid on `under`, with an opacity from 0 to 1. Red and blue share a multiplication. */
export function blend(under, over, opacity) {
  const a = opacity * 256 + 0.5 | 0, b = 256 - a;
  const redBlue = Math.imul(over & 0xff00ff, a) + Math.imul(under & 0xff00ff, b) + 0x800080;
  const green = (over & 0xff00) * a + (under & 0xff00) * b + 0x8000;
  return 0xff000000 | redBlue >>> 8 & 0xff00ff | green >>> 8 & 0xff00;
}

export const WHITE = pixelOf("#ffffff");

export class Raster {
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
  }

  clear() {
    this.pixels.fill(0xff000000 | WHITE);
  }

  fade(amount) {
    const { pixels } = this;
    for (let i = 0; i < pixels.length; i++) pixels[i] = blend(pixels[i], WHITE, amount);
  }

  dot(x, y, radius, color) {
    const { pixels, width, height } = this;
    // A dot of less than a pixel is drawn fainter instead of smaller.
    const opacity = Math.min(4 * radius * radius, 1), reach = Math.max(radius, 0.5) + 0.5;
    const left = Math.max(x - reach + 0.5, 0) | 0, right = Math.min(x + reach - 0.5, width - 1);
    const top = Math.max(y - reach + 0.5, 0) | 0, bottom = Math.min(y + reach - 0.5, height - 1);
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const dx = column + 0.5 - x, dy = row + 0.5 - y, at = row * width + column;
        const cover = reach - Math.sqrt(dx * dx + dy * dy);
        if (cover > 0) pixels[at] = blend(pixels[at], color, cover < 1 ? cover * opacity : opacity);
      }
    }
  }

  line(x0, y0, x1, y1, thickness, color, opacity) {
    const { width, height } = this;
    if (Math.abs(x1 - x0) >= Math.abs(y1 - y0)) {
      this.sweep(x0, y0, x1, y1, width, height, 1, width, thickness, color, opacity);
    } else {
      this.sweep(y0, x0, y1, x1, height, width, width, 1, thickness, color, opacity);
    }
  }

  /** Steps along the line's longer axis, a, and covers a short span of the other, b, each time. */
  sweep(a0, b0, a1, b1, sizeA, sizeB, strideA, strideB, thickness, color, opacity) {
    if (a0 === a1) return;
    const { pixels } = this;
    const slope = (b1 - b0) / (a1 - a0), half = thickness * Math.sqrt(1 + slope * slope) / 2;
    const from = Math.max(Math.min(a0, a1), 0), to = Math.min(Math.max(a0, a1), sizeA);
    for (let a = Math.floor(from); a < to; a++) {
      const along = opacity * (Math.min(a + 1, to) - Math.max(a, from));
      const middle = b0 + slope * (a + 0.5 - a0);
      const low = Math.max(middle - half, 0), high = Math.min(middle + half, sizeB);
      for (let b = Math.floor(low); b < high; b++) {
        const at = a * strideA + b * strideB;
        pixels[at] = blend(pixels[at], color, along * (Math.min(b + 1, high) - Math.max(b, low)));
      }
    }
  }
}
