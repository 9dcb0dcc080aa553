// This module sends the operator's commands in order, and tells how the latest one ended.
import { say } from './dom.js';
import { model } from './model.js';
import { explain } from './notes.js';
import { post } from './service.js';

const idPrefix = `page-${Math.random().toString(36).slice(2, 6)}-`;
let sentCount = 0;
let haltCount = 0;
let isSending = false;
let waiting = null;

// This raises an 'answer' event for every result, so that the page can show its effect at once.
export const answers = new EventTarget();

export const isOurs = id => String(id).startsWith(idPrefix);
export const hasSucceeded = result => result?.status === 'applied' || result?.status === 'sent';
export const isSteering = () => isSending;

// This count tells a caller that has waited for something whether a mute or a park has come meanwhile.
export const halts = () => haltCount;

export async function send(path, name, message) {
  sentCount++;
  const number = sentCount;
  say('answer', `${name}: on its way.`);
  const result = await post(path, { id: idPrefix + number, ...message });
  if (number === sentCount) {
    const warnings = (result.warnings ?? [result.warning]).filter(Boolean).map(explain);
    const sentences = [`${name}: ${result.status}.`, result.error?.message, ...warnings];
    say('answer', sentences.filter(Boolean).join(' '), hasSucceeded(result));
  }
  answers.dispatchEvent(new Event('answer'));
  return result;
}

// One steering job runs at a time and the newest waits. A slider's commands thus arrive in order, and leave the
// browser a connection for a mute.
export async function inTurn(job) {
  waiting = job;
  if (isSending) return;

  isSending = true;
  try {
    while (waiting) {
      const next = waiting;
      waiting = null;
      await next();
    }
  } finally {
    isSending = false;
  }
}

// A mute or a park leaves at once. A command that is on its way could overtake it, so it is then sent again after that.
function halt(job) {
  haltCount++;
  const answered = job();
  inTurn(isSending ? job : () => answered);
}

export function mute() {
  halt(async () => {
    const result = await send('api/steer', 'Mute', { mute: true, cancelAll: true });

    // A rejected command does nothing at all, but the timed beams must go even where the hardware cannot mute.
    if (result.error?.code === 'cannot-mute') await post('api/steer', { id: `${idPrefix}cancel`, cancelAll: true });
  });
}

export function park() {
  halt(async () => {
    const countBefore = sentCount;
    const result = await send('api/steer', 'Park', { park: true, frequencyHz: model.frequencyInUseHz });

    // A stored park may lack the frequency in use, or a reload may have left that out of the band.
    const isWrongFrequency = ['no-set-at-frequency', 'out-of-band'].includes(result.error?.code);

    // A second try must not undo a later mute.
    const isLatest = sentCount === countBefore + 1;
    if (isLatest && isWrongFrequency) await send('api/steer', 'Park', { park: true });
  });
}
