// This module draws the pattern, with the keep-out sectors, the commanded direction and the nulls on it.
import { Chart, sectorPixel, shade, themeColour } from './charts.js';
import { clamp, coneAround, fromPolar, sectorAt } from './geometry.js';
import { cutFloorDb, levelAt, placeOfSample } from './views.js';

const mapFloorDb = -50;

// Returns the chart, which tells what lies under the pointer.
export function drawPattern(canvas, { view, pattern, array, live }) {
  const isCut = view.kind === 'cut';
  const chart = new Chart(canvas, view, { hasColourBar: !isCut });
  const grid = pattern && view.gridOf(pattern);
  if (!isCut) drawMap(chart, view, grid);
  if (array.keepOut.length > 0) drawSectors(chart, view, array.keepOut, live.arrayAxes);
  if (isCut && grid) drawCut(chart, view, grid);

  const mark = isCut ? markOnCut : markOnMap;
  for (const [index, spot] of (live.state.beam?.nulls ?? []).entries()) {
    const text = spot.held ? `null ${index + 1}` : `null ${index + 1}, dropped`;
    mark(chart, view, { direction: fromPolar(spot), widthDeg: spot.widthDeg, text, colour: 'null', row: index + 1 });
  }
  if (pattern?.commanded) {
    const direction = fromPolar(pattern.commanded);
    mark(chart, view, { direction, widthDeg: 0, text: 'commanded', colour: 'aim', row: 0 });
  }
  return chart;
}

function drawCut(chart, view, grid) {
  const { pen } = chart;
  pen.beginPath();
  grid.levelsDb.forEach((levelDb, index) => {
    const [angleDeg] = placeOfSample(view, grid, index);
    pen.lineTo(chart.x(angleDeg), chart.y(Math.max(levelDb, cutFloorDb)));
  });
  Object.assign(pen, { strokeStyle: themeColour('accent'), lineWidth: 1.6 });
  pen.stroke();
}

function drawMap(chart, view, grid) {
  const noBeam = [128, 128, 128, 40];
  const colours = Array.from({ length: 256 }, (_, i) => [...shade(i / 255), 255]);
  chart.paint((across, up) => {
    if (!view.isInside(across, up)) return null;
    if (!grid) return noBeam;
    const share = 1 - levelAt(view, grid, across, up) / mapFloorDb;
    return colours[Math.round(255 * clamp(share, 0, 1))];
  });
  chart.drawColourBar(share => `rgb(${shade(share)})`, { from: mapFloorDb, to: 0, unit: ' dB' });
}

function drawSectors(chart, view, sectors, axes) {
  chart.paint((across, up, column, row) => {
    if (view.isInside?.(across, up) === false) return null;
    return sectorAt(sectors, axes, view.directionAt(across, up)) && sectorPixel(column, row);
  });
}

function markOnCut(chart, view, { direction, widthDeg, text, colour, row }) {
  const { pen } = chart;
  const [angleDeg] = view.placeOf(direction);
  const [left, right] = [-1, 1].map(side => chart.x(clamp(angleDeg + side * widthDeg / 2, -90, 90)));
  Object.assign(pen, { fillStyle: themeColour(colour), globalAlpha: 0.18 });
  pen.fillRect(left, chart.top, right - left, chart.height);
  pen.globalAlpha = 1;
  pen.fillRect(chart.x(angleDeg) - 0.75, chart.top, 1.5, chart.height);

  // Each label has a row of its own, so that close ones do not cover each other.
  chart.label(text, chart.x(angleDeg), chart.top + 10 + 15 * row, colour);
}

function markOnMap(chart, view, { direction, widthDeg, text, colour }) {
  const pixelOf = toward => {
    const [across, up] = view.placeOf(toward);
    return [chart.x(across), chart.y(up)];
  };

  // The edge of a wide null is dotted, since a line would cross the whole chart where phi wraps around.
  chart.pen.fillStyle = 'white';
  for (const edge of widthDeg > 0 ? coneAround(direction, widthDeg / 2, 48) : []) {
    const [edgeX, edgeY] = pixelOf(edge);
    chart.pen.fillRect(edgeX - 0.75, edgeY - 0.75, 1.5, 1.5);
  }

  const [x, y] = pixelOf(direction);
  if (colour === 'null') chart.cross(x, y, colour);
  else chart.ring(x, y, 7, colour);
  chart.label(text, x, y - 14, colour);
}
