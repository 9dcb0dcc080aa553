// This module puts the codes of the state and of the results into plain words.
import { counted } from './format.js';

const warnings = new Map(Object.entries({
  'only-turned-down': 'The profile has no off word, so what should be off still radiates at its lowest gain.',
  'not-switched-off': 'The profile has no gain control and no off word, so the element still radiates.',
  'words-unknown': 'The controller does not know which words the front end has, so the array may be radiating '
    + 'anywhere. Steer or mute it.',
  'in-keep-out': 'The last confirmed beam points into a keep-out sector.',
  'stale-pose': 'The pose is stale, so the beam may not point where it should.',
  'null-dropped': 'The beam goes without a null that it cannot form here, so that direction is not protected.',
  'still-optimising': 'The controller is still searching for better words. Until then side lobes may be higher.',
  'design-frequency': "The beam was formed at the design's frequency, which is not the one that was in use.",
  'amplitudes-ignored': 'The profile has no gain control, so the amplitudes were ignored.',
  'spare-channels-ignored': 'Words for channels that no port is wired to were ignored.',
  'needs-restart': 'Some changed settings take effect only after a restart.',
}));

const turnedDownMute = 'The array is not off. Its profile has no off word, so it still radiates at its lowest gain, '
  + 'with phases that form no beam.';
const mildWarnings = new Set(['stale-pose', 'null-dropped', 'still-optimising']);

const modes = new Map(Object.entries({
  none: 'without a known beam',
  fixed: 'holding a fixed beam',
  world: 'holding a beam fixed to the world',
  track: 'following a track',
  sweep: 'sweeping',
  parked: 'parked',
  muted: 'muted',
}));

const obstacles = new Map(Object.entries({
  'keep-out': 'lies in a keep-out sector',
  'behind-array': 'lies behind the array',
  'past-scan-limit': 'lies past the scan limit',
  'beyond-delay-range': 'needs more delay than the delay lines have',
  'out-of-band': 'is at a frequency outside the band',
  'no-position': 'is a place, and the platform has no position',
  'no-set-in-direction': 'has no stored set in its direction',
}));

// A code that is not known here is shown as it is.
export const explain = code => warnings.get(code) ?? code;
const describe = mode => modes.get(mode) ?? mode;

// Returns what the state warns of, in sentences. A grave one means that the array may radiate where it is thought
// not to.
export function notesOf(state) {
  const { mode, wantedMode, blockedBy, link } = state;
  const notes = [];
  const note = (text, isGrave = false) => notes.push({ text, isGrave });

  for (const code of state.warnings) {
    note(code === 'only-turned-down' ? turnedDownMute : explain(code), !mildWarnings.has(code));
  }
  if (wantedMode !== mode) {
    const isGrave = wantedMode === 'muted' || wantedMode === 'parked';
    note(`The array should be ${describe(wantedMode)}, but is ${describe(mode)}.`, isGrave);
  }
  if (blockedBy) note(`The wanted beam ${obstacles.get(blockedBy) ?? `is not allowed (${blockedBy})`}.`);
  if (state.beam?.live === false) note('The front end is not known to have the beam that is shown.', true);
  if (state.timedWaiting > 0) note(`${counted(state.timedWaiting, 'timed command')} still to come. Mute cancels all.`);
  if (state.trackerSilent) note('No command has come within the silence time-out.');
  if (state.pose?.error) note(`The last pose message was refused. ${state.pose.error}`);
  if (!link.confirmed) {
    note('This wire format does not confirm anything. What you see was sent, and may not have arrived.');
  }
  return notes;
}
