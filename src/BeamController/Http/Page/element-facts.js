// This module says where a port is wired, and what it was last sent.
import { decibels, degrees, fixed } from './format.js';

export const twinName = twin => String.fromCharCode('A'.charCodeAt(0) + twin);

// Returns each port's chip, its channel on that chip, and its channel among all of the front end's.
export function wiringOf({ chips }) {
  const wiring = [];
  let channel = 0;
  for (const [chip, { ports }] of chips.entries()) {
    for (const [channelOnChip, port] of ports.entries()) {
      if (port !== null) wiring[port] = { chip, channelOnChip, channel };
      channel++;
    }
  }
  return wiring;
}

function describeChip({ chips, isSpi }, { chip, channelOnChip }) {
  if (!isSpi && chips.length === 1) return 'known only to the firmware';
  const bus = isSpi ? ` (select ${chips[chip].select}, address ${chips[chip].address})` : '';
  return `${chip}${bus}, its channel ${channelOnChip}`;
}

function describeChannel(channel, parts = []) {
  const part = parts.findLast(candidate => candidate.firstChannel <= channel);
  return part ? `${channel}, which is ${channel - part.firstChannel} on ${part.link}` : `${channel}`;
}

function describeUse(element, isSilent, { array, live }) {
  if (!live.state.elementsOff.includes(element)) return isSilent ? 'on, but silent in this beam' : 'on';

  const cause = live.switchedOff.includes(element) ? 'switched off' : 'off in the settings or the array file';
  if (array.canSwitchOff) return cause;
  return `${cause}, but ${array.canMute ? 'only turned down' : 'this hardware leaves it radiating'}`;
}

// Returns pairs of a term and its text.
export function factsOfPort(port, wired, { array, live, pattern }) {
  const element = Math.floor(port / array.portsPerElement);
  const { name, positionM } = array.elements[element];
  const pairs = [['Element', name ? `${element} (${name})` : `${element}`]];
  if (array.portsPerElement > 1) pairs.push(['Port', `${twinName(port % array.portsPerElement)}, number ${port}`]);

  const isSilent = pattern?.offPorts.includes(port);
  pairs.push(['State', describeUse(element, isSilent, { array, live })]);
  pairs.push(['Place', `${positionM.map(part => fixed(1000 * part, 1)).join(', ')} mm`]);
  pairs.push(['Channel', describeChannel(wired.channel, live.state.link.parts)]);
  pairs.push(['Chip', describeChip(array, wired)]);
  if (!pattern) return [...pairs, ['Words', 'not known']];

  const gainWord = pattern.gainWords ? `, gain ${pattern.gainWords[wired.channel]}` : '';
  pairs.push(['Words', `phase ${pattern.phaseWords[wired.channel]}${gainWord}`]);
  pairs.push(['Phase', isSilent ? '–' : degrees(pattern.phasesDeg[port])]);
  pairs.push(['Gain', isSilent ? 'taken as off' : `${decibels(pattern.gainsDb[port])} against the strongest`]);
  return pairs;
}
