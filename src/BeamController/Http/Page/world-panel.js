// This module draws the world as the array sees it: the keep-out sectors, the beam, and how the platform is turned.
import { Chart, penFor, sectorPixel, themeColour } from './charts.js';
import { byId, hasChanged, make, say } from './dom.js';
import { bearingText, degrees, fixed } from './format.js';
import * as geometry from './geometry.js';
import { model } from './model.js';

const compassPoints = new Map([[0, 'N'], [90, 'E'], [180, 'S'], [270, 'W']]);
const compassText = azimuthDeg => `${azimuthDeg} ${compassPoints.get(azimuthDeg) ?? ''}`.trim();
const worldAxes = {
  across: { from: 0, to: 360, label: 'Azimuth (°)', isAngle: true, tickText: compassText },
  up: { from: -90, to: 90, label: 'Elevation (°)', isAngle: true },
};

export function showWorld() {
  const { array, live } = model;
  const { beam, pose } = live.state;
  const aim = [beam?.azimuthDeg, beam?.elevationDeg, beam?.nulls];
  if (!hasChanged('world', [array.revision, live.arrayAxes, pose, aim, model.looks])) return;

  drawWorld(model);
  drawAttitude(pose);
  say('pose', describePose(model));
  const sectors = array.keepOut.length > 0 ? array.keepOut.map(describeSector) : ['No keep-out sector is set.'];
  byId('sectors').replaceChildren(...sectors.map(text => make('li', text)));
}

function describeSector({ name, fromAzimuthDeg, toAzimuthDeg, minElevationDeg, maxElevationDeg }) {
  const azimuths = `azimuth ${fromAzimuthDeg}° to ${toAzimuthDeg}°`;
  return `Keep out of ${name}: ${azimuths}, elevation ${minElevationDeg}° to ${maxElevationDeg}°.`;
}

function describePose({ live, array, view }) {
  const { pose, beam } = live.state;
  const source = pose.source === 'topic' ? 'the last pose message' : 'the settings';
  const attitude = `Heading ${degrees(pose.headingDeg)}, pitch ${degrees(pose.pitchDeg)}`;
  const sentences = [`${attitude}, roll ${degrees(pose.rollDeg)}, from ${source}${pose.stale ? ' (stale)' : ''}.`];
  if (pose.latitudeDeg !== null) {
    const place = `Latitude ${fixed(pose.latitudeDeg, 5)}°, longitude ${fixed(pose.longitudeDeg, 5)}°`;
    sentences.push(`${place}, ${fixed(pose.altitudeM, 0)} m.`);
  }
  if (beam?.azimuthDeg !== undefined) {
    sentences.push(`The beam is at ${bearingText(beam)}.`);
    if (view.kind === 'cut') sentences.push('It is a fan along the dotted line, and sectors guard only its axis.');
  }
  sentences.push(array.hasFront ? 'The dot is broadside, and grey is behind the array.' : 'The dot is broadside.');
  return sentences.join(' ');
}

function drawWorld({ array, live }) {
  const chart = new Chart(byId('world'), worldAxes);
  const axes = live.arrayAxes;
  const behind = [128, 128, 128, 60];
  chart.paint((azimuthDeg, elevationDeg, column, row) => {
    const direction = geometry.toArray(axes, geometry.fromBearing({ azimuthDeg, elevationDeg }));
    if (geometry.sectorAt(array.keepOut, axes, direction)) return sectorPixel(column, row);
    return array.hasFront && direction[2] < 0 ? behind : null;
  });

  for (const sector of array.keepOut) {
    const azimuthDeg = geometry.clockwise(sector.fromAzimuthDeg + geometry.sectorWidthDeg(sector) / 2);
    const elevationDeg = (sector.minElevationDeg + sector.maxElevationDeg) / 2;
    chart.label(sector.name, chart.x(azimuthDeg), chart.y(elevationDeg), 'text');
  }

  const pixelOf = direction => {
    const { azimuthDeg, elevationDeg } = geometry.toBearing(geometry.toWorld(axes, direction));
    return [chart.x(azimuthDeg), chart.y(elevationDeg)];
  };
  const [broadsideX, broadsideY] = pixelOf(array.broadside);
  chart.ring(broadsideX, broadsideY, 2, 'text');
  drawBeam(chart, pixelOf, live.state.beam, array.view.axis);
}

function drawBeam(chart, pixelOf, beam, lineAxis) {
  if (beam?.thetaDeg === undefined) return;

  const direction = geometry.fromPolar(beam);
  if (lineAxis) {
    const halfAngleDeg = 90 - geometry.asinDeg(geometry.dot(direction, lineAxis));
    chart.pen.fillStyle = themeColour('aim');
    for (const onFan of geometry.coneAround(lineAxis, halfAngleDeg, 180)) {
      const [fanX, fanY] = pixelOf(onFan);
      chart.pen.fillRect(fanX - 1, fanY - 1, 2, 2);
    }
  }

  for (const spot of beam.nulls ?? []) chart.cross(...pixelOf(geometry.fromPolar(spot)), 'null');
  const [x, y] = pixelOf(direction);
  chart.ring(x, y, 7, 'aim');
  chart.label('beam', x, y - 10, 'aim');
}

// The platform is seen from above, from starboard and from astern. The canvas turns clockwise.
function drawAttitude({ headingDeg, pitchDeg, rollDeg }) {
  const canvas = byId('attitude');
  const pen = penFor(canvas);
  const dials = [
    { name: 'Heading', turnDeg: headingDeg, outline: 'M0 -22L8 -4V18H-8V-4Z' },
    { name: 'Pitch', turnDeg: -pitchDeg, outline: 'M-20 -3H-12V-10H-4V-3H23L14 6H-20Z' },
    { name: 'Roll', turnDeg: rollDeg, outline: 'M-16 -3H-2V-19H2V-3H16L10 8H-10Z' },
  ];
  for (const [index, { name, turnDeg, outline }] of dials.entries()) {
    pen.save();
    pen.translate(canvas.clientWidth * (index + 0.5) / dials.length, 32);
    Object.assign(pen, { strokeStyle: themeColour('edge'), fillStyle: themeColour('faint'), textAlign: 'center' });
    pen.stroke(new Path2D('M-28 0a28 28 0 1 0 56 0a28 28 0 1 0 -56 0h56M0 -28v5'));
    pen.fillText(name, 0, 40);
    pen.rotate(geometry.toRadians(turnDeg));
    pen.fillStyle = themeColour('accent');
    pen.fill(new Path2D(outline));
    pen.restore();
  }
}
