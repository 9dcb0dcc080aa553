// These functions put numbers into words.

const noBreakSpace = '\u00a0';

// The sum turns a negative zero into zero, so that nothing reads as -0.0.
export const fixed = (value, decimals) => (Number(value.toFixed(decimals)) + 0).toFixed(decimals);

export const degrees = value => `${fixed(value, 1)}°`;
export const decibels = (value, decimals = 1) => `${fixed(value, decimals)}${noBreakSpace}dB`;
export const gigahertz = hz => `${Number((hz / 1e9).toPrecision(9))} GHz`;
export const duration = us => us < 1000 ? `${Math.round(us)} µs` : `${fixed(us / 1000, 1)} ms`;
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;
export const capitalised = text => text[0].toUpperCase() + text.slice(1);
export const polarText = ({ thetaDeg, phiDeg }) => `theta ${degrees(thetaDeg)}, phi ${degrees(phiDeg)}`;

export function bearingText({ azimuthDeg, elevationDeg }) {
  return `azimuth ${degrees(azimuthDeg)}, elevation ${degrees(elevationDeg)}`;
}

export function timeOfDay(isoTime) {
  const options = { hour: '2-digit', minute: '2-digit', second: '2-digit', fractionalSecondDigits: 3 };
  return new Date(isoTime).toLocaleTimeString('en-GB', options);
}
