// Each command stands alone, so this module keeps the taper and the nulls, and sends them with every direction.
import { halts, hasSucceeded, inTurn, isOurs, isSteering, send } from './commands.js';
import { byId, hasChanged, make, say } from './dom.js';
import { bearingText, decibels, degrees } from './format.js';
import { dot, fromPolar, toBearing, toPolar, toRadians, toWorld } from './geometry.js';
import { model } from './model.js';
import { get } from './service.js';

const form = byId('add-null');
const noChanges = { added: [], removedIndices: [] };

// Another source's null may move from one state to the next. Within 5 degrees it counts as the same null.
const leastCosineOfSameNull = Math.cos(toRadians(5));

// This is the shape of the last beam toward a direction, whoever steered it.
let shape = { taper: null, difference: null, nulls: [] };
let lastSentShape = shape;

// These changes wait for the next beam. They are kept apart from the shape, which another source may yet replace.
let waiting = noChanges;
const takenOverNulls = new WeakSet();

function shapeWith({ taper = shape.taper, added, removedIndices }) {
  const kept = shape.nulls.filter((_, index) => !removedIndices.includes(index));
  return { taper, difference: shape.difference, nulls: [...kept, ...added] };
}

async function sendBeam(name, aim, changes, frequencyHz) {
  const wanted = shapeWith(changes);
  const nulls = wanted.nulls.length > 0 ? wanted.nulls : null;
  const result = await send('api/steer', name, { ...aim, ...wanted, nulls, frequencyHz });
  if (!hasSucceeded(result)) return;
  shape = wanted;
  lastSentShape = wanted;
  waiting = noChanges;
}

export function steer(aim) {
  const field = byId('gigahertz');
  if (!field.validity.valid) {
    say('answer', 'Steer: not sent. Give the frequency as a number of GHz, or empty its field.', false);
    return;
  }

  const typedHz = field.value ? Math.round(field.value * 1e9) : null;
  inTurn(() => sendBeam('Steer', aim, waiting, typedHz ?? model.frequencyInUseHz));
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
    if (live) follow(live.state);
    const changes = { ...waiting, ...change(waiting) };
    if (aim) return sendBeam(name, aim, changes, live.state.beam.frequencyHz);

    waiting = changes;
    if (halts() === haltsBefore) say('answer', `${name}: kept for the next beam that you steer.`);
  });
}

export function addNull(direction) {
  const spot = { ...direction, widthDeg: Number(form.widthDeg.value) || null };
  changeShape('Add null', ({ added }) => ({ added: [...added, spot] }));
}

function removeNull(index) {
  const unwanted = listedNulls()[index];
  changeShape('Remove null', ({ added, removedIndices }) => {
    if (added.includes(unwanted)) return { added: added.filter(spot => spot !== unwanted) };
    return isSameNull(shape.nulls[index], unwanted) ? { removedIndices: [...removedIndices, index] } : {};
  });
}

function isSameNull(one, other) {
  if (one === other) return true;
  if (!takenOverNulls.has(one) || !takenOverNulls.has(other)) return false;
  return dot(fromPolar(one), fromPolar(other)) >= leastCosineOfSameNull;
}

function takeOver({ taper = null, difference = null, nulls = [] }) {
  const spots = nulls.map(({ thetaDeg, phiDeg, widthDeg }) => ({ thetaDeg, phiDeg, widthDeg: widthDeg || null }));
  for (const spot of spots) takenOverNulls.add(spot);
  return { taper, difference, nulls: spots };
}

// A beam from another source brings its own shape, which the page then shows and goes on with.
function follow(state) {
  if (!isPencil(state)) return;
  const before = shape;
  shape = isOurs(state.beam.id) ? lastSentShape : takeOver(state.beam);

  // A removal must not pass to another null that has taken the same place in the list.
  const removedIndices = waiting.removedIndices.filter(index => isSameNull(shape.nulls[index], before.nulls[index]));
  waiting = { ...waiting, removedIndices };
}

const listedNulls = () => [...shape.nulls, ...waiting.added];

export function showShape() {
  const { state } = model.live;
  if (!isSteering()) follow(state);

  showTapers(model.info.tapers);
  showNulls(isPencil(state) ? state.beam.nulls ?? [] : []);
  showNullFields();
  say('shape-note', notesOn(state).join(' '));
}

function notesOn(state) {
  const notes = [];
  if (listedNulls().length === 0) notes.push('There are no nulls.');
  if (shape.difference) notes.push(`This is a difference beam in ${shape.difference}.`);
  if (shape.nulls.some(spot => takenOverNulls.has(spot))) {
    notes.push('A null with a bearing in brackets was not set here. A command from here fixes it to the array.');
  }
  if (shapeWith(waiting).taper !== shape.taper) {
    const inUse = shape.taper ?? "the design's own";
    notes.push(`The taper waits for the next beam that you steer. The last beam has ${inUse}.`);
  }
  if (!isPencil(state)) notes.push('What you set here goes with the next beam that you steer.');
  return notes;
}

function showTapers(names) {
  const list = byId('taper');
  if (hasChanged('tapers', names)) {
    list.replaceChildren(new Option("The design's own", ''), ...names.map(name => new Option(name, name)));
  }
  const chosen = shapeWith(waiting).taper ?? '';
  if (!isSteering() && list.value !== chosen) list.value = chosen;
}

function describeNull(spot, reached, index) {
  const isInWorld = 'azimuthDeg' in spot;
  const place = isInWorld ? bearingText(spot) : model.view.describe(fromPolar(spot));
  const width = spot.widthDeg ? `, ${degrees(spot.widthDeg)} wide` : '';
  const status = index < shape.nulls.length ? describeDepth(reached) : 'to be added with your next beam';
  const removal = waiting.removedIndices.includes(index) ? ', to be removed with your next beam' : '';
  return `Null ${index + 1} at ${place}${width}: ${status}${bearingNote(spot)}${removal}`;
}

// The state gives another source's nulls in the array's frame, though they may have been set by their bearings.
function bearingNote(spot) {
  if (!takenOverNulls.has(spot)) return '';
  const bearing = toBearing(toWorld(model.live.arrayAxes, fromPolar(spot)));
  return ` (now at ${bearingText(bearing)})`;
}

function describeDepth(reached) {
  if (!reached) return 'not in use';
  if (!reached.held) return 'dropped';
  return reached.depthDb === null ? 'held' : decibels(reached.depthDb);
}

function showNulls(reachedNulls) {
  const list = byId('nulls');
  const spots = listedNulls();
  if (list.children.length !== spots.length) {
    const hadFocus = list.contains(document.activeElement);
    list.replaceChildren(...spots.map((_, index) => makeNullRow(index)));
    if (hadFocus) form.first.focus();
  }

  // Just after a change the state may still list the nulls from before it.
  const reached = reachedNulls.length === shape.nulls.length ? reachedNulls : [];
  spots.forEach((spot, index) => {
    list.children[index].firstChild.textContent = describeNull(spot, reached[index], index);
  });
}

function makeNullRow(index) {
  const button = make('button', 'Remove', 'quiet');
  button.ariaLabel = `Remove null ${index + 1}`;
  button.addEventListener('click', () => removeNull(index));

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
