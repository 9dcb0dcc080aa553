// These functions draw what all charts share: axes with round ticks, colour bars, labels and pictures.
import { clamp } from './geometry.js';

const margin = { left: 50, right: 16, top: 12, bottom: 42 };
const colourBarWidth = 46;
const viridis = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

export const themeColour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

// Returns the red, green and blue for a share from 0 to 1.
export function shade(share) {
  const place = clamp(share, 0, 0.9999) * (viridis.length - 1);
  const low = Math.floor(place);
  return viridis[low].map((part, i) => Math.round(part + (viridis[low + 1][i] - part) * (place - low)));
}

// Returns round values along an axis, at most so many steps apart from end to end.
export function ticksOf({ from, to, isAngle }, mostSteps) {
  const leastStep = Math.abs(to - from) / Math.max(2, mostSteps);
  const decade = 10 ** Math.floor(Math.log10(leastStep));
  const steps = isAngle ? [15, 30, 45, 90, 180] : [1, 2, 5, 10].map(factor => factor * decade);
  const step = steps.find(candidate => candidate >= leastStep);
  const first = Math.ceil(Math.min(from, to) / step - 1e-9);
  const last = Math.floor(Math.max(from, to) / step + 1e-9);
  return Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

// Clears a canvas, and returns a pen that draws in CSS pixels at the screen's full resolution.
export function penFor(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(pen, { font: '12px system-ui, sans-serif', textBaseline: 'middle', lineJoin: 'round' });
}

// A chart is a box on a canvas with two axes. Each axis runs from its left or lower end to its other.
export class Chart {
  constructor(canvas, { across, up, aspect }, { hasColourBar = false } = {}) {
    const room = canvas.clientWidth - margin.left - margin.right - (hasColourBar ? colourBarWidth : 0);
    const fullHeight = canvas.clientHeight - margin.top - margin.bottom;
    this.canvas = canvas;
    this.pen = penFor(canvas);
    this.across = across;
    this.up = up;
    this.width = aspect ? Math.min(room, fullHeight * aspect) : room;
    this.height = aspect ? this.width / aspect : fullHeight;
    this.left = margin.left + (room - this.width) / 2;
    this.top = margin.top;
    this.drawAxes();
  }

  x(value) {
    return this.left + (value - this.across.from) / (this.across.to - this.across.from) * this.width;
  }

  y(value) {
    return this.top + (this.up.to - value) / (this.up.to - this.up.from) * this.height;
  }

  // Returns the axes' values at shares of the box's width and height, from its top left corner.
  valuesAtShares(right, down) {
    const { across, up } = this;
    return [across.from + right * (across.to - across.from), up.to - down * (up.to - up.from)];
  }

  pixelOf(event) {
    const box = this.canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  // Returns the axes' values under the pointer, or null outside the box.
  valuesUnder(event) {
    const [x, y] = this.pixelOf(event);
    const shares = [(x - this.left) / this.width, (y - this.top) / this.height];
    return shares.every(share => share >= 0 && share <= 1) ? this.valuesAtShares(...shares) : null;
  }

  drawAxes() {
    const { pen, across, up, left, top, width, height } = this;
    Object.assign(pen, { fillStyle: themeColour('faint'), strokeStyle: themeColour('grid'), textAlign: 'center' });
    pen.strokeRect(left, top, width, height);
    for (const tick of ticksOf(across, width / 44)) {
      pen.strokeRect(this.x(tick), top, 0, height + 4);
      pen.fillText(across.tickText?.(tick) ?? tick, this.x(tick), top + height + 14);
    }
    pen.fillText(across.label, left + width / 2, top + height + 32);

    pen.save();
    pen.rotate(-Math.PI / 2);
    pen.fillText(up.label, -top - height / 2, left - 42);
    pen.restore();
    pen.textAlign = 'right';
    for (const tick of ticksOf(up, height / 30)) {
      pen.strokeRect(left - 4, this.y(tick), width + 4, 0);
      pen.fillText(tick, left - 7, this.y(tick));
    }
  }

  // Fills the box pixel by pixel. The function gets the axes' values and the pixel, and gives RGBA or nothing.
  paint(colourAt) {
    const columns = Math.max(1, Math.round(this.width));
    const rows = Math.max(1, Math.round(this.height));
    const pixels = new ImageData(columns, rows);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const [across, up] = this.valuesAtShares((column + 0.5) / columns, (row + 0.5) / rows);
        const colour = colourAt(across, up, column, row);
        if (colour) pixels.data.set(colour, 4 * (row * columns + column));
      }
    }

    const picture = new OffscreenCanvas(columns, rows);
    picture.getContext('2d').putImageData(pixels, 0, 0);
    this.pen.drawImage(picture, this.left, this.top, this.width, this.height);
  }

  drawColourBar(colourOfShare, axis) {
    const { pen, top, height } = this;
    const left = this.left + this.width + 10;
    for (let row = 0; row < height; row++) {
      pen.fillStyle = colourOfShare(1 - row / height);
      pen.fillRect(left, top + row, 10, 1.5);
    }

    Object.assign(pen, { fillStyle: themeColour('faint'), textAlign: 'left' });
    for (const tick of ticksOf(axis, height / 30)) {
      const share = (tick - axis.from) / (axis.to - axis.from);
      pen.fillText(`${tick}${axis.unit}`, left + 13, top + (1 - share) * height, colourBarWidth - 8);
    }
  }

  // Strokes a path over a wider one in the card's colour, so that it shows on any picture.
  strokeWithHalo(path, colourName) {
    Object.assign(this.pen, { strokeStyle: themeColour('card'), lineWidth: 4.5 });
    this.pen.stroke(path);
    Object.assign(this.pen, { strokeStyle: themeColour(colourName), lineWidth: 2 });
    this.pen.stroke(path);
  }

  ring(x, y, radius, colourName) {
    const path = new Path2D();
    path.arc(x, y, radius, 0, 2 * Math.PI);
    this.strokeWithHalo(path, colourName);
  }

  cross(x, y, colourName) {
    this.strokeWithHalo(new Path2D(`M${x - 5} ${y - 5}l10 10m0 -10l-10 10`), colourName);
  }

  // Writes a text beside a point, on its right if there is room.
  label(text, x, y, colourName) {
    const { pen } = this;
    const isOnRight = x + 12 + pen.measureText(text).width < this.left + this.width;
    const place = [x + (isOnRight ? 12 : -12), clamp(y, this.top + 8, this.top + this.height - 8)];
    Object.assign(pen, { textAlign: isOnRight ? 'left' : 'right', lineWidth: 4 });
    Object.assign(pen, { strokeStyle: themeColour('card'), fillStyle: themeColour(colourName) });
    pen.strokeText(text, ...place);
    pen.fillText(text, ...place);
  }
}

// Returns a pixel of the red hatching that marks a keep-out sector. Hatching leaves the levels under it readable.
export const sectorPixel = (column, row) => (column + row) % 8 < 2 ? [239, 68, 68, 230] : [239, 68, 68, 40];
