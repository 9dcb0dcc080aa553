// This module steers by the sliders, the typed directions and the stored beams.
import { inTurn, isSteering, send } from './commands.js';
import { byId, hasChanged } from './dom.js';
import { degrees, gigahertz } from './format.js';
import { fromPolar, toPolar } from './geometry.js';
import { model } from './model.js';
import { steer } from './shape.js';

// The sliders follow the beam, but not so soon after a touch that they would jump back under the hand.
const handsOffMs = 800;
const sliders = { angle: byId('angle-slider'), theta: byId('theta-slider'), phi: byId('phi-slider') };
let touchedAt = -Infinity;
let storedSets = [];

export function showSteering() {
  const { view, info, live } = model;
  for (const label of byId('sliders').children) label.hidden = !label.dataset.view.includes(view.kind);
  sliders.theta.max = view.kind === 'sphere' ? 180 : 90;
  byId('gigahertz').placeholder = (model.frequencyInUseHz ?? info.array.frequencyHz) / 1e9;

  const isHeld = isSteering() || performance.now() - touchedAt < handsOffMs;
  if (!isHeld) followBeam(view, live.state.beam);
  if (hasChanged('stored', info.beams)) showStoredBeams(info.beams);
}

function setSlider(slider, valueDeg) {
  slider.value = valueDeg;
  slider.previousElementSibling.value = degrees(valueDeg);
}

function followBeam(view, beam) {
  if (beam?.thetaDeg === undefined) return;
  if (view.kind === 'cut') {
    const [angleDeg] = view.placeOf(fromPolar(beam));
    setSlider(sliders.angle, angleDeg);
    return;
  }

  // On the z axis phi means nothing, so the slider keeps the operator's choice.
  setSlider(sliders.theta, beam.thetaDeg);
  setSlider(sliders.phi, beam.thetaDeg % 180 === 0 ? sliders.phi.valueAsNumber : beam.phiDeg);
}

function showStoredBeams(beams) {
  storedSets = beams.flatMap(beam => beam.frequenciesHz.map(frequencyHz => ({ beam: beam.name, frequencyHz })));
  const options = storedSets.map(set => new Option(`${set.beam}, ${gigahertz(set.frequencyHz)}`));
  byId('pick').stored.replaceChildren(...options);
  byId('pick').hidden = storedSets.length === 0;
}

function onSubmit(id, act) {
  byId(id).addEventListener('submit', event => {
    event.preventDefault();
    act(event.target);
  });
}

byId('sliders').addEventListener('input', ({ target }) => {
  touchedAt = performance.now();
  setSlider(target, target.valueAsNumber);
  if (target === sliders.angle) steer(toPolar(model.view.directionAt(target.valueAsNumber)));
  else steer({ thetaDeg: sliders.theta.valueAsNumber, phiDeg: sliders.phi.valueAsNumber });
});
onSubmit('steer', form => steer({ thetaDeg: form.thetaDeg.valueAsNumber, phiDeg: form.phiDeg.valueAsNumber }));
onSubmit('bearing', form => {
  steer({ azimuthDeg: form.azimuthDeg.valueAsNumber, elevationDeg: form.elevationDeg.valueAsNumber });
});
onSubmit('pick', form => {
  const set = storedSets[form.stored.selectedIndex];
  inTurn(() => send('api/steer', 'Stored beam', set));
});
