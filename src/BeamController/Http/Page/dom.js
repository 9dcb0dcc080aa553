// These helpers fill the page. Whatever comes from the service goes in as text, never as markup.

export const byId = id => document.getElementById(id);

export function make(tag, text = '', className = '') {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

// Sets a node's text. A verdict of true or false colours it as good or bad.
export function say(id, text, isGood) {
  const node = byId(id);

  // A screen reader would read a status out again each time that it was set.
  if (node.textContent !== text) node.textContent = text;
  node.classList.toggle('good', isGood === true);
  node.classList.toggle('bad', isGood === false);
}

const lastShown = new Map();

// Returns whether a value differs from the last under this name. Filling a list again would take the user's focus.
export function hasChanged(name, value) {
  const text = JSON.stringify(value);
  const isNew = lastShown.get(name) !== text;
  lastShown.set(name, text);
  return isNew;
}

// Returns the children of a description list, from pairs of a term and its text.
export const facts = pairs => pairs.flatMap(([term, text]) => [make('dt', term), make('dd', text)]);

// Shows beside the pointer whatever text a function gives for its place on a canvas.
export function showTipsOn(canvas, textAt) {
  const gap = 14;
  const tip = byId('tip');
  canvas.addEventListener('pointerleave', () => { tip.hidden = true; });
  canvas.addEventListener('pointermove', event => {
    const text = textAt(event);
    tip.hidden = !text;
    tip.textContent = text;
    tip.style.left = `${Math.max(0, Math.min(event.clientX + gap, innerWidth - tip.offsetWidth - gap))}px`;
    const fitsBelow = event.clientY + gap + tip.offsetHeight < innerHeight;
    tip.style.top = `${fitsBelow ? event.clientY + gap : event.clientY - gap - tip.offsetHeight}px`;
  });
}
