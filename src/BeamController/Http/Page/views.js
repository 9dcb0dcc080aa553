// A view lays the array's directions out on a chart: a cut for a line, a disc for a panel, and else the whole sphere.
// Each has its axes, directionAt and placeOf between the chart and directions, and the levels on its grid.
import { degrees, polarText } from './format.js';
import { asinDeg, clockwise, dot, fromPolar, toPolar, turn } from './geometry.js';

export const cutFloorDb = -60;

function cutView({ axis, broadside }) {
  const angleOf = direction => asinDeg(dot(direction, axis));
  return {
    kind: 'cut',
    across: { from: -90, to: 90, label: 'Angle from broadside (°)', isAngle: true },
    up: { from: cutFloorDb, to: 0, label: 'Level (dB)' },
    directionAt: angleDeg => turn(broadside, axis, angleDeg),
    placeOf: direction => [angleOf(direction), 0],
    describe: direction => degrees(angleOf(direction)),
    gridOf: ({ samples, levelsDb }) => levelsDb && { columns: samples, rows: 1, levelsDb },
  };
}

const mapView = {
  kind: 'map',
  across: { from: -1, to: 1, label: 'u, toward +x' },
  up: { from: -1, to: 1, label: 'v, toward +y' },
  aspect: 1,
  directionAt(u, v) {
    const radius = Math.hypot(u, v);
    if (radius <= 1) return [u, v, Math.sqrt(1 - radius * radius)];

    // The horizon is only the disc's rim, so a place just outside it counts as on it.
    return radius < 1.04 ? [u / radius, v / radius, 0] : null;
  },
  isInside: (u, v) => Math.hypot(u, v) <= 1,
  placeOf: ([u, v]) => [u, v],
  describe: direction => polarText(toPolar(direction)),
  gridOf: ({ samples, levelsDb }) => levelsDb && { columns: samples, rows: samples, levelsDb },
};

// Phi 0 lies in the middle, so that the usual broadside beam is not cut in two.
const sphereView = {
  kind: 'sphere',
  across: { from: -180, to: 180, label: 'Phi (°)', isAngle: true, tickText: clockwise },
  up: { from: 180, to: 0, label: 'Theta (°)', isAngle: true },
  directionAt: (phiDeg, thetaDeg) => fromPolar({ thetaDeg, phiDeg }),
  isInside: () => true,
  placeOf(direction) {
    const { thetaDeg, phiDeg } = toPolar(direction);
    return [phiDeg > 180 ? phiDeg - 360 : phiDeg, thetaDeg];
  },
  describe: direction => polarText(toPolar(direction)),
  gridOf: pattern => pattern.sphere,
};

export function viewOf(description) {
  if (description.kind === 'cut') return cutView(description);
  return description.kind === 'map' ? mapView : sphereView;
}

// Both directions of a grid run from the lower end of their axis to the higher.
const lowEnd = axis => Math.min(axis.from, axis.to);
const span = axis => Math.abs(axis.to - axis.from);

// Returns the level of the sample that is nearest to a place on the chart.
export function levelAt(view, grid, across, up) {
  const indexOn = (axis, value, count) => Math.round((value - lowEnd(axis)) / span(axis) * (count - 1));
  return grid.levelsDb[indexOn(view.up, up, grid.rows) * grid.columns + indexOn(view.across, across, grid.columns)];
}

// Returns where one of a grid's samples lies on the chart.
export function placeOfSample(view, grid, index) {
  const valueOn = (axis, step, count) => lowEnd(axis) + span(axis) * step / Math.max(1, count - 1);
  const row = Math.floor(index / grid.columns);
  return [valueOn(view.across, index % grid.columns, grid.columns), valueOn(view.up, row, grid.rows)];
}
