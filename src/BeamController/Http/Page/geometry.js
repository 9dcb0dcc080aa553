// A direction is a unit vector: [x, y, z] in the array's frame, or [east, north, up] in the world's.

export const toRadians = angleDeg => angleDeg * Math.PI / 180;
export const toDegrees = angleRad => angleRad * 180 / Math.PI;
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const clockwise = angleDeg => (angleDeg % 360 + 360) % 360;
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const asinDeg = sine => toDegrees(Math.asin(clamp(sine, -1, 1)));

export function fromPolar({ thetaDeg, phiDeg }) {
  const theta = toRadians(thetaDeg);
  const phi = toRadians(phiDeg);
  return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
}

export function toPolar([x, y, z]) {
  // The rounding keeps a direction on the horizon from lying a hair behind the array.
  const rounded = angleRad => Number(toDegrees(angleRad).toFixed(6));
  return { thetaDeg: rounded(Math.atan2(Math.hypot(x, y), z)), phiDeg: clockwise(rounded(Math.atan2(y, x))) };
}

export function fromBearing({ azimuthDeg, elevationDeg }) {
  return fromPolar({ thetaDeg: 90 - elevationDeg, phiDeg: 90 - azimuthDeg });
}

export function toBearing([east, north, up]) {
  return { azimuthDeg: clockwise(toDegrees(Math.atan2(east, north))), elevationDeg: asinDeg(up) };
}

export const toWorld = (axes, [x, y, z]) => [0, 1, 2].map(i => x * axes.x[i] + y * axes.y[i] + z * axes.z[i]);
export const toArray = (axes, world) => [dot(axes.x, world), dot(axes.y, world), dot(axes.z, world)];

// Turns a direction by an angle toward another that is square to it.
export function turn(from, toward, angleDeg) {
  const angle = toRadians(angleDeg);
  return from.map((part, i) => part * Math.cos(angle) + toward[i] * Math.sin(angle));
}

// Returns directions all around a cone, whose half angle is given.
export function coneAround(axis, halfAngleDeg, count) {
  const { thetaDeg, phiDeg } = toPolar(axis);
  const down = fromPolar({ thetaDeg: thetaDeg + 90, phiDeg });
  const across = fromPolar({ thetaDeg: 90, phiDeg: phiDeg + 90 });
  return Array.from({ length: count }, (_, i) => turn(axis, turn(down, across, 360 * i / count), halfAngleDeg));
}

export function sectorWidthDeg({ fromAzimuthDeg, toAzimuthDeg }) {
  const widthDeg = toAzimuthDeg - fromAzimuthDeg;
  return widthDeg >= 360 ? 360 : clockwise(widthDeg);
}

// Returns the keep-out sector, if any, in which a direction of the array's frame lies.
export function sectorAt(sectors, axes, direction) {
  const { azimuthDeg, elevationDeg } = toBearing(toWorld(axes, direction));
  const holdsElevation = sector => elevationDeg >= sector.minElevationDeg && elevationDeg <= sector.maxElevationDeg;
  const holdsAzimuth = sector => clockwise(azimuthDeg - sector.fromAzimuthDeg) <= sectorWidthDeg(sector);
  return sectors.find(sector => holdsElevation(sector) && holdsAzimuth(sector));
}
