// This module shows the pattern with its figures, and turns a click on it into a direction.
import { byId, hasChanged, say, showTipsOn } from './dom.js';
import { counted, decibels, fixed, gigahertz } from './format.js';
import { fromPolar, sectorAt, toPolar } from './geometry.js';
import { model } from './model.js';
import { drawPattern } from './pattern-chart.js';
import { addNull, steer } from './shape.js';
import { levelAt, placeOfSample } from './views.js';

const canvas = byId('pattern');

// This is the chart as it was last drawn. The browser tests find their places to click through it.
export let chart = null;

export function showPattern() {
  const { pattern, array, live } = model;
  byId('trailing').hidden = (pattern?.revision ?? null) === live.patternRevision;
  const axes = array.keepOut.length > 0 ? live.arrayAxes : null;
  if (!hasChanged('pattern', [pattern?.revision, array.revision, axes, live.state.beam?.nulls, model.looks])) return;

  chart = drawPattern(canvas, model);
  showFigures(pattern?.figures ?? {});
  say('pointing', describePattern(model));
}

function showFigures(figures) {
  const show = (id, value, format) => say(id, typeof value === 'number' ? format(value) : '–');
  const widthText = widthDeg => `${fixed(widthDeg, widthDeg < 2 ? 2 : 1)}°`;
  const crossDeg = figures.crossHalfPowerWidthDeg;
  const crossText = crossDeg ? ` × ${widthText(crossDeg)}` : '';
  show('beamwidth', figures.halfPowerWidthDeg, widthDeg => widthText(widthDeg) + crossText);
  show('side-lobes', figures.sideLobeLevelDb, decibels);
  show('gain-loss', figures.gainLossDb, lossDb => decibels(lossDb, 2));
  show('directivity', figures.directivityDbi, gainDbi => `${fixed(gainDbi, 1)} dBi`);
}

function describePattern({ pattern, view }) {
  if (!pattern) return 'No beam yet.';
  const offCount = pattern.offPorts.length;
  if (pattern.muted) {
    const isOff = offCount === pattern.phasesDeg.length;
    return `${isOff ? 'Muted.' : 'Turned down, with phases that form no beam.'} Any steering ends the mute.`;
  }

  const aim = pattern.commanded ? `Commanded ${view.describe(fromPolar(pattern.commanded))}` : 'A beam with no aim';
  const sentences = [`${aim} at ${gigahertz(pattern.frequencyHz)}.`];
  const grid = view.gridOf(pattern);
  const peak = grid && view.directionAt(...placeOfSample(view, grid, middleOfPeak(grid)));
  if (peak) sentences.push(`Highest sample: ${view.describe(peak)}.`);
  if (offCount > 0) sentences.push(`The pattern leaves out ${counted(offCount, 'port')}, taken as off.`);
  sentences.push(pattern.note, pattern.figures?.note);
  return sentences.filter(Boolean).join(' ');
}

// Levels are rounded, so a broad beam has several highest samples in a row.
function middleOfPeak({ levelsDb }) {
  const first = levelsDb.indexOf(0);
  let last = first;
  while (levelsDb[last + 1] === 0) last++;
  return Math.floor((first + last) / 2);
}

function describePlace(event) {
  const { view, pattern, array, live } = model;
  const place = chart?.valuesUnder(event);
  const direction = place && view.directionAt(...place);
  if (!direction) return '';

  const lines = [view.describe(direction)];
  const grid = pattern && view.gridOf(pattern);
  if (grid && view.isInside?.(...place) !== false) lines.push(decibels(levelAt(view, grid, ...place)));
  const sector = sectorAt(array.keepOut, live.arrayAxes, direction);
  if (sector) lines.push(`Keep out: ${sector.name}`);
  return lines.join('\n');
}

showTipsOn(canvas, describePlace);
canvas.addEventListener('click', event => {
  const place = chart?.valuesUnder(event);
  const direction = place && model.view.directionAt(...place);
  if (!direction) return;

  // A pixel is coarser than a tenth of a degree, and further digits would only clutter the state.
  const { thetaDeg, phiDeg } = toPolar(direction);
  const aim = { thetaDeg: Number(thetaDeg.toFixed(1)), phiDeg: Number(phiDeg.toFixed(1)) };
  if (byId('click-nulls').checked) addNull(aim);
  else steer(aim);
});
