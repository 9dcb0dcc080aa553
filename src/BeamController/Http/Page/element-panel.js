// This module lets the operator choose a port by pointer, touch or keys, and switch its element off and on.
import { send } from './commands.js';
import { byId, facts, hasChanged, say, showTipsOn } from './dom.js';
import { drawElements } from './element-chart.js';
import { factsOfPort, twinName, wiringOf } from './element-facts.js';
import { layOut } from './element-layout.js';
import { clamp } from './geometry.js';
import { model } from './model.js';
import { get } from './service.js';

// A finger is about this many pixels from where it means to be.
const reach = 24;
const mostListed = 40;
const canvas = byId('phases');
const form = byId('choose');
let layout = null;
let wiring = [];
let chosenPort = 0;
let isSwitching = false;

// This is the chart as it was last drawn, with each port's pixel. The browser tests point through it.
export let drawn = null;

const chosenElement = () => Math.floor(chosenPort / model.array.portsPerElement);

// Just after a reload the pattern may still be that of another array.
const ownPattern = () => model.pattern?.phasesDeg.length === wiring.length ? model.pattern : null;
const factsOf = port => factsOfPort(port, wiring[port], { ...model, pattern: ownPattern() });

export function showElements() {
  const { array, live } = model;
  if (hasChanged('layout', array.revision)) prepare(array);

  const pattern = ownPattern();
  if (hasChanged('elements', [array.revision, pattern?.revision, chosenPort, model.looks])) {
    const offPorts = new Set(pattern?.offPorts);
    drawn = drawElements(canvas, { layout, portsPerElement: array.portsPerElement, pattern, offPorts, chosenPort });
  }

  const pairs = factsOf(chosenPort);
  if (hasChanged('element', pairs)) byId('element').replaceChildren(...facts(pairs));
  showSwitch(live);
}

function prepare(array) {
  layout = layOut(array);
  wiring = wiringOf(array);
  chosenPort = Math.min(chosenPort, wiring.length - 1);

  const hasTwins = array.portsPerElement > 1;
  const twins = Array.from({ length: array.portsPerElement }, (_, twin) => new Option(twinName(twin)));
  form.port.replaceChildren(...twins);
  form.element.max = array.elements.length - 1;
  byId('port-choice').hidden = !hasTwins;
  showChoice();

  const twinKey = hasTwins ? ' Port A of an element is round, and its twin is square.' : '';
  say('element-key', `Choose a port by a click or the arrow keys. A hollow one is off.${twinKey}`);
}

function showSwitch({ state, switchedOff }) {
  const element = chosenElement();
  const isOff = state.elementsOff.includes(element);
  const isOffForGood = isOff && !switchedOff.includes(element);
  const exists = form.element.validity.valid;
  say('switch', exists ? `Switch ${element} ${isOff ? 'on' : 'off'}` : `Choose 0 to ${form.element.max}`);

  // A button that was truly disabled would lose the keyboard's focus.
  byId('switch').ariaDisabled = String(isSwitching || isOffForGood || !exists);

  const listed = state.elementsOff.slice(0, mostListed).join(', ');
  const unlisted = state.elementsOff.length - mostListed;
  const more = unlisted > 0 ? ` and ${unlisted} more` : '';
  say('elements-off', listed ? `Off: ${listed}${more}.` : 'No element is switched off.');
}

function showChoice() {
  form.element.value = chosenElement();
  form.port.selectedIndex = chosenPort % model.array.portsPerElement;
}

function choose(port) {
  chosenPort = clamp(port, 0, wiring.length - 1);
  showChoice();
  showElements();
}

function portUnder(event) {
  if (!drawn) return null;
  const [x, y] = drawn.chart.pixelOf(event);
  let nearest = { port: null, distance: reach };
  for (const [port, [portX, portY]] of drawn.pixels.entries()) {
    const distance = Math.hypot(portX - x, portY - y);
    if (distance < nearest.distance) nearest = { port, distance };
  }
  return nearest.port;
}

async function switchChosenElement() {
  if (byId('switch').ariaDisabled === 'true') return;
  const element = chosenElement();
  const switchesOn = model.live.state.elementsOff.includes(element);
  const name = `Switch element ${element} ${switchesOn ? 'on' : 'off'}`;
  isSwitching = true;
  showSwitch(model.live);
  try {
    // The message replaces the whole list, so that is read again in case another source has just changed it.
    const others = (await get('api/live')).switchedOff.filter(other => other !== element);
    await send('api/control', name, { failedElements: switchesOn ? others : [...others, element] });
  } catch {
    say('answer', `${name}: not sent, since the service does not answer.`, false);
  }
  isSwitching = false;
}

showTipsOn(canvas, event => {
  const port = portUnder(event);
  return port === null ? '' : factsOf(port).map(pair => pair.join(': ')).join('\n');
});
canvas.addEventListener('click', event => {
  const port = portUnder(event);
  if (port !== null) choose(port);
});
canvas.addEventListener('keydown', event => {
  const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -Infinity, End: Infinity };
  if (!drawn || !(event.key in steps)) return;
  event.preventDefault();
  choose(chosenPort + steps[event.key]);
});
form.addEventListener('submit', event => event.preventDefault());
form.addEventListener('input', () => {
  if (!drawn) return;
  if (form.element.validity.valid) {
    choose(form.element.valueAsNumber * model.array.portsPerElement + form.port.selectedIndex);
  } else {
    showSwitch(model.live);
  }
});
byId('switch').addEventListener('click', switchChosenElement);
