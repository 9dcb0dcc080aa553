// This module polls the service, and has every panel show what it said.
import { answers, mute, park } from './commands.js';
import { byId } from './dom.js';
import { showElements } from './element-panel.js';
import { showHardware } from './hardware-panel.js';
import { model } from './model.js';
import { showPattern } from './pattern-panel.js';
import { get } from './service.js';
import { showShape } from './shape.js';
import { showStatus } from './status-panel.js';
import { showSteering } from './steer-panel.js';
import { showWorld } from './world-panel.js';

const pollMs = 250;
const hiddenPollMs = 2000;
const largeReportTimeoutMs = 30000;
const panels = [showStatus, showSteering, showShape, showPattern, showWorld, showElements, showHardware];
let isFetchingPattern = false;
let isAnswerUnseen = false;
let endPause = () => {};

function show() {
  if (!model.live) return;
  for (const showPanel of panels) showPanel();
}

// A large array's pattern takes a while, and the state must not wait for it.
async function refreshPattern() {
  const isCurrent = (model.pattern?.revision ?? null) === model.live.patternRevision;
  if (isCurrent || isFetchingPattern) return;

  isFetchingPattern = true;
  model.pattern = await get('api/pattern', largeReportTimeoutMs).catch(() => model.pattern);
  isFetchingPattern = false;
  show();
}

async function refreshArray() {
  const [array, info] = await Promise.all([get('api/array', largeReportTimeoutMs), get('api/info')]);

  // A design for another frequency must not be steered at the last one's.
  if (info.array.frequencyHz !== model.info?.array.frequencyHz) model.frequencyInUseHz = null;
  model.array = array;
  model.info = info;
}

async function refresh() {
  const live = await get('api/live');
  if (live.arrayRevision !== model.array?.revision) await refreshArray();

  const { beam } = live.state;
  if (beam && !beam.muted) model.frequencyInUseHz = beam.frequencyHz;
  model.live = live;
  refreshPattern();
  show();
}

function pause() {
  return new Promise(resolve => {
    endPause = resolve;
    setTimeout(resolve, document.hidden ? hiddenPollMs : pollMs);
  });
}

async function poll() {
  for (;;) {
    isAnswerUnseen = false;
    try {
      await refresh();
      byId('lost').hidden = true;
    } catch (fault) {
      console.warn(fault);
      byId('lost').hidden = false;
    }
    if (!isAnswerUnseen) await pause();
  }
}

function redraw() {
  model.looks++;
  show();
}

byId('mute').addEventListener('click', mute);
byId('park').addEventListener('click', park);
answers.addEventListener('answer', () => {
  isAnswerUnseen = true;
  endPause();
});
new ResizeObserver(redraw).observe(byId('pattern'));
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
poll();
