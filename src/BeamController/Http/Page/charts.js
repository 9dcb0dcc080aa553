const floorDb = -50, blue = '#1f5fa8', orange = '#d97706';
const ramp = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

function shade(share) {
  const at = Math.min(Math.max(share, 0), 0.9999) * (ramp.length - 1), low = Math.floor(at);
  return ramp[low].map((value, i) => Math.round(value + (ramp[low + 1][i] - value) * (at - low)));
}

const hue = degrees => `hsl(${degrees} 70% 48%)`;

// Draws the axes, and returns the pen with the functions that place a value on them.
function frame(canvas, [left, right, xLabel], [bottom, top, yLabel], { square = false, steps = [4, 4] } = {}) {
  const scale = devicePixelRatio, pen = canvas.getContext('2d');
  canvas.width = canvas.clientWidth * scale;
  canvas.height = canvas.clientHeight * scale;
  pen.scale(scale, scale);
  let width = canvas.clientWidth - (square ? 116 : 68), height = canvas.clientHeight - 52;
  if (square) width = height = Math.min(width, height);
  const x0 = square ? (canvas.clientWidth - width) / 2 - 6 : 52;
  const x = value => x0 + (value - left) / (right - left) * width, y = value => 10 + (top - value) / (top - bottom) * height;
  const text = value => String(+value.toPrecision(3));
  Object.assign(pen, { font: '12px system-ui, sans-serif', fillStyle: '#55616f', strokeStyle: '#e1e5eb', textBaseline: 'middle', textAlign: 'center' });
  for (let i = 0; i <= steps[0]; i++) {
    const value = left + (right - left) * i / steps[0];
    pen.strokeRect(x(value), y(top), 0, height);
    pen.fillText(text(value), x(value), y(bottom) + 14);
  }
  pen.fillText(xLabel, x0 + width / 2, y(bottom) + 33);
  pen.save();
  pen.rotate(-Math.PI / 2);
  pen.fillText(yLabel, -10 - height / 2, x0 - 44);
  pen.restore();
  pen.textAlign = 'right';
  for (let i = 0; i <= steps[1]; i++) {
    const value = bottom + (top - bottom) * i / steps[1];
    pen.strokeRect(x0, y(value), width, 0);
    pen.fillText(text(value), x0 - 8, y(value));
  }
  return { pen, x, y, width, height };
}

function colourBar(pen, left, height, colourAt, low, high) {
  for (let row = 0; row < height; row++) {
    pen.fillStyle = colourAt(1 - row / height);
    pen.fillRect(left, 10 + row, 10, 1.5);
  }
  Object.assign(pen, { fillStyle: '#55616f', textAlign: 'left' });
  pen.fillText(high, left + 13, 14);
  pen.fillText(low, left + 13, 6 + height);
}

export function drawPattern(canvas, pattern) {
  const along = i => 2 * i / (pattern.samples - 1) - 1;
  if (pattern?.kind === 'map') return drawMap(canvas, pattern, along);
  const { pen, x, y, height } = frame(canvas, [-90, 90, 'Angle from broadside (°)'], [floorDb, 0, 'Level (dB)'], { steps: [6, 5] });
  if (!pattern?.levelsDb) return;
  Object.assign(pen, { strokeStyle: blue, lineWidth: 1.6, lineJoin: 'round' });
  pattern.levelsDb.forEach((level, i) => pen.lineTo(x(90 * along(i)), y(Math.max(level, floorDb))));
  pen.stroke();
  if (!pattern.commanded) return;
  const at = pattern.commanded.cutDeg;
  Object.assign(pen, { fillStyle: orange, textAlign: at > 0 ? 'right' : 'left' });
  pen.fillRect(x(at) - 0.75, y(0), 1.5, height);
  pen.fillText('commanded', x(at) + (at > 0 ? -16 : 16), y(-2));
}

function drawMap(canvas, { samples, levelsDb, commanded }, along) {
  const { pen, x, y, width, height } = frame(canvas, [-1, 1, 'u (ring: commanded)'], [-1, 1, 'v'], { square: true });
  const picture = new OffscreenCanvas(samples, samples), pixels = new ImageData(samples, samples);
  levelsDb.forEach((level, i) => {
    // Rows come with v rising, and are drawn from the top.
    const column = i % samples, row = Math.floor(i / samples);
    if (Math.hypot(along(column), along(row)) <= 1) pixels.data.set([...shade(1 - level / floorDb), 255], 4 * ((samples - 1 - row) * samples + column));
  });
  picture.getContext('2d').putImageData(pixels, 0, 0);
  pen.drawImage(picture, x(-1), y(1), width, height);
  colourBar(pen, x(1) + 8, height, share => `rgb(${shade(share)})`, `${floorDb} dB`, '0 dB');
  if (!commanded) return;
  Object.assign(pen, { strokeStyle: '#e11d48', lineWidth: 2 });
  pen.arc(x(commanded.u), y(commanded.v), 9, 0, 2 * Math.PI);
  pen.stroke();
}

export function drawPhases(canvas, pattern) {
  const { xM = [], yM = [], phasesDeg = [], offPorts = [] } = pattern ?? {}, off = new Set(offPorts);
  const span = values => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [values[0] ?? 0, values[0] ?? 0]);
  const [[left, right], [bottom, top]] = [span(xM), span(yM)];
  const isFlat = right - left > 1e-9 && top - bottom > 1e-9, half = 550 * Math.max(right - left, top - bottom) || 1;
  const range = (low, high, label) => [500 * (low + high) - half, 500 * (low + high) + half, label];
  const [across, acrossRange] = right - left > 1e-9 ? [xM, range(left, right, 'x (mm)')] : [yM, range(bottom, top, 'y (mm)')];
  const { pen, x, y, width, height } = frame(canvas, acrossRange, isFlat ? range(bottom, top, 'y (mm)') : [0, 360, 'Phase (°)'], { square: isFlat });
  const radius = Math.min(isFlat ? 12 : 4, Math.max(1, (isFlat ? 0.4 / Math.sqrt(xM.length) : 1 / xM.length) * width));
  phasesDeg.forEach((phase, n) => {
    pen.fillStyle = off.has(n) ? '#c5cbd3' : isFlat ? hue(phase) : blue;
    pen.beginPath();
    pen.arc(x(1000 * across[n]), y(isFlat ? 1000 * yM[n] : phase), radius, 0, 2 * Math.PI);
    pen.fill();
  });
  if (isFlat) colourBar(pen, x(acrossRange[1]) + 8, height, share => hue(360 * share), '0°', '360°');
}
