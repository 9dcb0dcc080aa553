// This module lays the elements out on a chart so that none hides another.
import { clockwise, dot, toDegrees } from './geometry.js';

const axisNames = ['x', 'y', 'z'];
const phaseAxis = { from: 0, to: 360, label: 'Phase (°)', isAngle: true };

const lowest = values => values.reduce((low, value) => Math.min(low, value));
const highest = values => values.reduce((high, value) => Math.max(high, value));
const spanOf = values => highest(values) - lowest(values);

function axisAround(values, label, span) {
  const middle = (lowest(values) + highest(values)) / 2;
  const half = span / 2 || 1;
  return { from: middle - half, to: middle + half, label };
}

// A line has no second coordinate, so its chart shows the phase there.
function alongLine(positionsMm, lineAxis) {
  const values = positionsMm.map(position => dot(position, lineAxis));
  const name = axisNames[lineAxis.findIndex(part => part > 0.999)] ?? 'Along the line';
  const across = axisAround(values, `${name} (mm)`, 1.08 * spanOf(values));
  return { across, up: phaseAxis, places: values.map(value => [value]), isLine: true };
}

function onPlane(positionsMm, first, second) {
  const [acrossValues, upValues] = [first, second].map(axis => positionsMm.map(position => position[axis]));
  const side = Math.max(spanOf(acrossValues), spanOf(upValues));
  const padding = side / Math.sqrt(positionsMm.length) * 1.2;
  const width = spanOf(acrossValues) + padding;
  const height = spanOf(upValues) + padding;
  return {
    across: axisAround(acrossValues, `${axisNames[first]} (mm)`, width),
    up: axisAround(upValues, `${axisNames[second]} (mm)`, height),
    aspect: width / height || 1,
    places: positionsMm.map(position => [position[first], position[second]]),
  };
}

// A cylinder is cut open and laid flat.
function unrolled(positionsMm, axis) {
  const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
  const angleOf = position => clockwise(toDegrees(Math.atan2(position[second], position[first])) + 1e-3);
  const heights = positionsMm.map(position => position[axis]);
  const label = `Angle about ${axisNames[axis]}, from +${axisNames[first]} toward +${axisNames[second]} (°)`;
  return {
    across: { from: -10, to: 370, label, isAngle: true },
    up: axisAround(heights, `${axisNames[axis]} (mm)`, 1.3 * spanOf(heights)),
    places: positionsMm.map(position => [angleOf(position), position[axis]]),
  };
}

function countApart({ across, up, places }) {
  const cell = (value, axis) => Math.round(2000 * value / (axis.to - axis.from));
  return new Set(places.map(([x, y]) => `${cell(x, across)} ${cell(y, up)}`)).size;
}

// Returns the chart's axes and each element's place on them.
export function layOut({ elements, view }) {
  const positionsMm = elements.map(element => element.positionM.map(part => 1000 * part));
  if (view.kind === 'cut') return alongLine(positionsMm, view.axis);

  const spans = [0, 1, 2].map(axis => spanOf(positionsMm.map(position => position[axis])));
  const isThin = axis => spans[axis] <= 0.05 * highest(spans);
  if (isThin(2)) return onPlane(positionsMm, 0, 1);
  if (isThin(1)) return onPlane(positionsMm, 0, 2);
  if (isThin(0)) return onPlane(positionsMm, 1, 2);

  const candidates = [onPlane(positionsMm, 0, 1), ...[2, 0, 1].map(axis => unrolled(positionsMm, axis))];
  const counts = candidates.map(countApart);
  return candidates[counts.indexOf(highest(counts))];
}
