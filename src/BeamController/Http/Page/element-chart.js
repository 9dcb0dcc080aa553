// This module draws each port's phase at its element's place.
import { Chart, themeColour } from './charts.js';
import { clamp } from './geometry.js';

const hue = phaseDeg => `hsl(${phaseDeg} 70% 50%)`;

// Returns the chart, and the pixel at which each port is drawn.
export function drawElements(canvas, { layout, portsPerElement, pattern, offPorts, chosenPort }) {
  const chart = new Chart(canvas, layout, { hasColourBar: !layout.isLine });
  const radius = radiusFor(chart, layout);
  const colours = { off: themeColour('edge'), first: themeColour('accent'), twin: themeColour('aim') };
  const pixels = [];
  for (let port = 0; port < layout.places.length * portsPerElement; port++) {
    const [across, up] = layout.places[Math.floor(port / portsPerElement)];
    const twin = port % portsPerElement;
    const phaseDeg = pattern?.phasesDeg[port] ?? 0;

    // An element's ports share its place, so they are set side by side.
    const portRadius = layout.isLine ? radius : radius / portsPerElement;
    const x = chart.x(across) + (2 * twin + 1 - portsPerElement) * portRadius;
    const y = chart.y(layout.isLine ? phaseDeg : up);
    const lineColour = twin === 0 ? colours.first : colours.twin;
    const isOff = !pattern || offPorts.has(port);
    const onColour = layout.isLine ? lineColour : hue(phaseDeg);
    drawPort(chart.pen, [x, y], portRadius, { isSquare: twin > 0, isOff, colour: isOff ? colours.off : onColour });
    pixels.push([x, y]);
  }

  chart.ring(...pixels[chosenPort], radius + 4, 'text');
  if (!layout.isLine) {
    chart.drawColourBar(share => hue(360 * share), { from: 0, to: 360, unit: '°', isAngle: true });
  }
  return { chart, pixels };
}

function radiusFor(chart, { places, isLine }) {
  if (isLine) return clamp(0.4 * chart.width / places.length, 1.5, 5);

  // The gaps about a few elements stand for all, since comparing every pair would take too long on a large array.
  const pixels = places.map(([across, up]) => [chart.x(across), chart.y(up)]);
  const gapAbout = own => pixels.reduce((least, other) => {
    const gap = Math.hypot(own[0] - other[0], own[1] - other[1]);
    return gap > 0.01 ? Math.min(least, gap) : least;
  }, Infinity);
  const gaps = [0, 0.25, 0.5, 0.75].map(share => gapAbout(pixels[Math.floor(share * pixels.length)]));
  return clamp(0.44 * Math.min(...gaps), 1, 13);
}

function drawPort(pen, [x, y], radius, { isSquare, isOff, colour }) {
  Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 1.2 });
  pen.beginPath();
  if (isSquare) pen.rect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius);
  else pen.arc(x, y, radius, 0, 2 * Math.PI);
  if (isOff) pen.stroke();
  else pen.fill();
}
