// This module shows what the array is doing, what is wrong, and the latest results.
import { byId, hasChanged, make, say } from './dom.js';
import { duration, timeOfDay } from './format.js';
import { fromPolar } from './geometry.js';
import { model } from './model.js';
import { notesOf } from './notes.js';

const modeNames = {
  none: 'Unknown',
  fixed: 'Fixed',
  world: 'World-fixed',
  track: 'Tracking',
  sweep: 'Sweeping',
  parked: 'Parked',
  muted: 'Muted',
};

export function showStatus() {
  const { state, brokerConnected, medianLatencyUs, worstLatencyUs, results } = model.live;
  const { link, beam, calibration } = state;
  say('name', model.info.id);
  showMode(state);
  say('link', `Link (${link.kind}): ${link.status}`, link.status === 'up');
  say('broker', `Broker: ${brokerConnected ? 'connected' : 'absent'}`, brokerConnected);
  say('beam', `Beam: ${describeBeam(beam)}`, beam?.live);
  say('calibration', `Calibration: ${calibration ? `${calibration.name} (${calibration.checksum})` : 'none'}`);

  const latencies = () => `${duration(medianLatencyUs)} median, ${duration(worstLatencyUs)} worst`;
  say('latency', `Latency: ${medianLatencyUs === null ? 'none yet' : latencies()}`);

  const notes = notesOf(state);
  if (!model.array.canMute) {
    notes.push({ text: 'This hardware cannot mute, since its profile has no gain control and no off word.' });
  }
  if (hasChanged('notes', notes)) {
    byId('notes').replaceChildren(...notes.map(note => make('p', note.text, note.isGrave ? 'grave' : '')));
  }
  if (hasChanged('results', results)) byId('results').replaceChildren(...results.map(makeResultRow));
}

// The header is always in view, so it must not call an array muted that may still radiate.
function showMode({ mode, wantedMode, warnings, beam }) {
  if (wantedMode === 'muted' && mode !== 'muted') say('mode', 'Not muted', false);
  else if (beam?.live === false) say('mode', 'Unknown', false);
  else if (warnings.includes('in-keep-out')) say('mode', 'In keep-out', false);
  else if (warnings.includes('only-turned-down')) say('mode', 'Turned down', false);
  else say('mode', modeNames[mode] ?? mode);
}

function describeBeam(beam) {
  if (!beam) return 'none';
  if (!beam.live) return 'not live';
  return beam.confirmed ? 'confirmed' : 'sent, unconfirmed';
}

function describeAim({ muted, beam, direction }) {
  if (muted) return 'mute';
  const parts = [beam, direction && model.view.describe(fromPolar(direction))];
  return parts.filter(Boolean).join(', ') || '–';
}

function makeResultRow(result) {
  const id = make('td', result.id ?? '–');
  id.title = id.textContent;
  const status = make('td', result.error ? `${result.status}: ${result.error.code}` : result.status);
  status.title = result.error?.message ?? '';

  const row = make('tr');
  row.append(make('td', timeOfDay(result.finishedAt)), id, status);
  row.append(make('td', describeAim(result)), make('td', duration(result.latencyUs)));
  return row;
}
