// This module shows each front end's health, and what it can do beyond taking words.
import { byId, facts, hasChanged, make, say } from './dom.js';
import { capitalised, counted } from './format.js';
import { model } from './model.js';

const statuses = { up: 'Up', connecting: 'No answer yet', down: 'Down' };

const abilities = {
  slots: 'keeps beams in slots',
  steering: 'steers by itself',
  timer: 'sweeps on its timer',
  trigger: 'sweeps on a trigger',
  'fail-safe': 'has a fail-safe',
};

const failSafes = {
  armed: 'armed: it goes to a safe beam if the controller dies',
  arming: 'not armed yet',
  off: 'off: the beam stays if the controller dies',
  unavailable: 'unavailable: the beam stays if the controller dies',
};

export function showHardware() {
  const { array, profile } = model.info;
  const { link } = model.live.state;
  say('hardware', `${array.name}, ${counted(array.elements, 'element')}, on ${profile.name}`);
  if (!hasChanged('link', link)) return;

  const frontEnds = link.parts?.length > 0 ? link.parts : [link];
  byId('front-ends').replaceChildren(...frontEnds.flatMap(makeFrontEnd));
}

function makeFrontEnd(frontEnd) {
  const status = make('span', statuses[frontEnd.status], `pill ${frontEnd.status === 'up' ? 'good' : 'bad'}`);
  const heading = make('h3', `${frontEnd.link ?? capitalised(frontEnd.kind)} `);
  heading.append(status);
  const list = make('dl', '', 'facts');
  list.append(...facts(factsOfFrontEnd(frontEnd)));
  return [heading, list];
}

function factsOfFrontEnd({ detail, firstChannel, channels, framesSent, retries, resets, failSafe, device }) {
  const pairs = [];
  if (detail) pairs.push(['Why', detail]);
  if (channels) pairs.push(['Channels', `${firstChannel} to ${firstChannel + channels - 1}`]);
  pairs.push(['Frames', `${framesSent} sent, ${retries} repeated, ${counted(resets, 'reset')}`]);
  if (failSafe) pairs.push(['Fail-safe', failSafes[failSafe] ?? failSafe]);
  if (!device) return [...pairs, ['Additions', 'none known, so every beam is sent in full']];

  pairs.push(['Firmware', `${device.name} ${device.version}`]);
  pairs.push(['Additions', device.abilities.map(code => abilities[code] ?? code).join(', ') || 'none']);
  if (device.slots > 0) pairs.push(['Slots', `${device.slotsLoaded} of ${device.slots} loaded`]);
  if (device.memoryFaults > 0) pairs.push(['Memory faults', `${device.memoryFaults}`]);
  if (device.failSafeTrips > 0) pairs.push(['Fail-safe trips', `${device.failSafeTrips}`]);
  return pairs;
}
