// Each command stands alone, so this module keeps the taper and the nulls, and sends them with every direction.
import { halts, hasSucceeded, inTurn, isOurs, isSteering, send } from './commands.js';
import { byId, hasChanged, make, say } from './dom.js';
import { bearingText, decibels, degrees } from './format.js';
import { fromPolar, toBearing, toPolar, toWorld } from './geometry.js';
import { model } from './model.js';
import { get } from './service.js';

const form = byId('add-null');
let shape = { taper: null, difference: null, nulls: [] };

// This is set while the shape has changes that wait for the next beam.
let isUnsent = false;

function chosenFrequencyHz() {
  const typed = byId('gigahertz').value;
  return typed ? Math.round(typed * 1e9) : model.frequencyInUseHz;
}

async function sendBeam(name, aim, wanted, frequencyHz) {
  const nulls = wanted.nulls.length > 0 ? wanted.nulls : null;
  const result = await send('api/steer', name, { ...aim, ...wanted, nulls, frequencyHz });
  if (!hasSucceeded(result)) return;
  shape = wanted;
  isUnsent = false;
}

export function steer(aim) {
  inTurn(() => sendBeam('Steer', aim, shape, chosenFrequencyHz()));
}

// Returns whether the beam is one toward a direction, which is the only kind that takes a shape.
function isPencil({ beam, mode }) {
  return beam?.thetaDeg !== undefined && !beam.name && !beam.given && mode !== 'parked';
}

// Returns the aim that keeps the beam where it is, or null where a command would end a mute, a park or a motion.
function presentAim(state) {
  const { beam, mode, wantedMode } = state;
  if (!isPencil(state) || mode !== wantedMode || state.blockedBy) return null;
  if (mode === 'world') return { azimuthDeg: beam.azimuthDeg, elevationDeg: beam.elevationDeg };
  return mode === 'fixed' ? { thetaDeg: beam.thetaDeg, phiDeg: beam.phiDeg } : null;
}

function changeShape(name, change) {
  inTurn(async () => {
    // The polled state may be too old to show a mute that has just come.
    const haltsBefore = halts();
    const live = await get('api/live').catch(() => null);
    const aim = live && halts() === haltsBefore && presentAim(live.state);
    const wanted = { ...shape, ...change(shape) };
    if (aim) return sendBeam(name, aim, wanted, live.state.beam.frequencyHz);

    shape = wanted;
    isUnsent = true;
    if (halts() === haltsBefore) say('answer', `${name}: kept for the next beam that you steer.`);
  });
}

export function addNull(direction) {
  const spot = { ...direction, widthDeg: Number(form.widthDeg.value) || null };
  changeShape('Add null', ({ nulls }) => ({ nulls: [...nulls, spot] }));
}

// A beam from another source brings its own shape, which the page then shows and goes on with.
function adopt({ taper = null, difference = null, nulls = [] }) {
  const spots = nulls.map(({ thetaDeg, phiDeg, widthDeg }) => ({ thetaDeg, phiDeg, widthDeg: widthDeg || null }));
  shape = { taper, difference, nulls: spots };
}

export function showShape() {
  const { state } = model.live;
  const isSettled = !isUnsent && !isSteering();
  if (isSettled && isPencil(state) && !isOurs(state.beam.id)) adopt(state.beam);

  const isLive = !isUnsent && isPencil(state);
  showTapers(model.info.tapers);
  showNulls(isLive ? state.beam.nulls ?? [] : []);
  showNullFields();

  const notes = [];
  if (shape.nulls.length === 0) notes.push('There are no nulls.');
  if (shape.difference) notes.push(`This is a difference beam in ${shape.difference}.`);
  if (isLive && shape.nulls.length > 0 && !isOurs(state.beam.id)) {
    notes.push('These nulls were not set here. A command from here keeps them, but fixed to the array.');
  }
  if (!isLive) notes.push('What you set here goes with the next beam that you steer.');
  say('shape-note', notes.join(' '));
}

function showTapers(names) {
  const list = byId('taper');
  if (hasChanged('tapers', names)) {
    list.replaceChildren(new Option("The design's own", ''), ...names.map(name => new Option(name, name)));
  }
  if (!isSteering() && list.value !== (shape.taper ?? '')) list.value = shape.taper ?? '';
}

function describeNull(spot, reached, index) {
  const isInWorld = 'azimuthDeg' in spot;
  const place = isInWorld ? bearingText(spot) : model.view.describe(fromPolar(spot));
  const width = spot.widthDeg ? `, ${degrees(spot.widthDeg)} wide` : '';
  return `Null ${index + 1} at ${place}${width}: ${describeDepth(reached)}${isInWorld ? '' : bearingNote(spot)}`;
}

// The state gives another source's nulls in the array's frame, though they may have been set by their bearings.
function bearingNote(spot) {
  const { state, arrayAxes } = model.live;
  if (isOurs(state.beam?.id) || !state.beam?.nulls) return '';
  return ` (now at ${bearingText(toBearing(toWorld(arrayAxes, fromPolar(spot))))})`;
}

function describeDepth(reached) {
  if (!reached) return 'not in use';
  if (!reached.held) return 'dropped';
  return reached.depthDb === null ? 'held' : decibels(reached.depthDb);
}

function showNulls(reachedNulls) {
  const list = byId('nulls');
  if (list.children.length !== shape.nulls.length) {
    const hadFocus = list.contains(document.activeElement);
    list.replaceChildren(...shape.nulls.map((_, index) => makeNullRow(index)));
    if (hadFocus) form.first.focus();
  }

  // Just after a change the state may still list the nulls from before it.
  const reached = reachedNulls.length === shape.nulls.length ? reachedNulls : [];
  shape.nulls.forEach((spot, index) => {
    list.children[index].firstChild.textContent = describeNull(spot, reached[index], index);
  });
}

function makeNullRow(index) {
  const button = make('button', 'Remove', 'quiet');
  button.ariaLabel = `Remove null ${index + 1}`;
  button.addEventListener('click', () => {
    const unwanted = JSON.stringify(shape.nulls[index]);
    changeShape('Remove null', ({ nulls }) => ({ nulls: nulls.filter(spot => JSON.stringify(spot) !== unwanted) }));
  });

  const row = make('li');
  row.append(make('span'), button);
  return row;
}

function nullFieldNames() {
  if (form.frame.value === 'world') return ['Azimuth (°)', 'Elevation (°)'];
  return model.view.kind === 'cut' ? ['Angle (°)'] : ['Theta (°)', 'Phi (°)'];
}

function showNullFields() {
  const [first, second] = nullFieldNames();
  say('null-first', first);
  say('null-second', second ?? '');
  form.second.disabled = !second;
  form.second.parentElement.hidden = !second;
}

function typedNullDirection() {
  const first = form.first.valueAsNumber;
  const second = form.second.valueAsNumber;
  if (form.frame.value === 'world') return { azimuthDeg: first, elevationDeg: second };
  return model.view.kind === 'cut' ? toPolar(model.view.directionAt(first)) : { thetaDeg: first, phiDeg: second };
}

form.frame.addEventListener('change', showNullFields);
form.addEventListener('submit', event => {
  event.preventDefault();
  addNull(typedNullDirection());
});
byId('taper').addEventListener('change', event => {
  const taper = event.target.value || null;
  changeShape('Taper', () => ({ taper }));
});
