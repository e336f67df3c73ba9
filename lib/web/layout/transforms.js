'use strict';
// Where an element is drawn once it and its ancestors are transformed. Only transforms in the plane count.
const { pixels } = require('./lengths.js');
const { replaceCalls, split } = require('./syntax.js');

/**
 * @typedef {import('./snapshot.js').Geometry} Geometry
 * @typedef {(point: number[]) => number[]} Step
 */

const KEYWORDS = new Map(
  Object.entries({ left: '0%', top: '0%', center: '50%', right: '100%', bottom: '100%' }),
);
const TURNS = new Map(Object.entries({ deg: 360, grad: 400, rad: 2 * Math.PI, turn: 1 }));

/**
 * @param {string} name
 * @param {string[]} args
 * @param {Geometry} geometry
 * @returns {Step}
 */
function stepOf(name, args, { width, height, rendered }) {
  /** @type {(text: string, basis: number) => number} */
  const amount = (text, basis) => pixels(text, rendered.style.units, basis) || 0;
  if (name.startsWith('translate') && name !== 'translatez') {
    const [dx, dy = '0'] = name === 'translatey' ? ['0', args[0]] : args;
    return ([x, y]) => [x + amount(dx, width), y + amount(dy, height)];
  }
  if (name.startsWith('scale') && name !== 'scalez') {
    const [sx, sy = name === 'scalex' ? '1' : sx] = name === 'scaley' ? ['1', args[0]] : args;
    return ([x, y]) => [x * amount(sx, 1), y * amount(sy, 1)];
  }
  const angle =
    (2 * Math.PI * Number.parseFloat(args[0])) / (TURNS.get(args[0].replace(/^[^a-z]*/, '')) ?? 1) || 0;
  const rotation = /^rotatez?$/.test(name)
    ? [Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle)]
    : [];
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] =
    name === 'matrix' ? args.map((text) => amount(text, 1)) : rotation;
  return ([x, y]) => [a * x + c * y + e, b * x + d * y + f];
}

/** @type {(geometry: Geometry) => Step} */
function transformOf(geometry) {
  const { values, units } = geometry.rendered.style;
  const steps = ['translate', 'rotate', 'scale']
    .filter((name) => (values[name] ?? 'none') !== 'none')
    .map((name) => stepOf(name, split(values[name]), geometry));
  replaceCalls(values.transform ?? '', '[a-z3]+', (inside, name) =>
    String(steps.push(stepOf(name, split(inside, ','), geometry))),
  );
  const [first, second = 'center'] = split(values['transform-origin'] ?? 'center');
  const origin = /top|bottom/.test(first) || /left|right/.test(second) ? [second, first] : [first, second];
  const [x0, y0] = origin.map(
    (text, axis) =>
      (axis ? geometry.y : geometry.x) +
      (pixels(KEYWORDS.get(text) ?? text, units, axis ? geometry.height : geometry.width) || 0),
  );
  return ([x, y]) => {
    const moved = steps.reduceRight((point, step) => step(point), [x - x0, y - y0]);
    return [moved[0] + x0, moved[1] + y0];
  };
}

/**
 * @param {Geometry} geometry
 * @param {import('./document-layout.js').DocumentLayout} layout
 * @returns {import('./snapshot.js').Rect}
 */
function boundingRect({ x, y, width, height, rendered }, layout) {
  if (!rendered.holdsFixed) return { x, y, width, height };
  let corners = [x, x + width].flatMap((left) => [
    [left, y],
    [left, y + height],
  ]);
  for (let at = /** @type {Geometry['rendered'] | undefined} */ (rendered); at?.holdsFixed; at = at.parent) {
    const ancestor = at.box === undefined ? undefined : layout.measure(at.element);
    if (ancestor) corners = corners.map(transformOf(ancestor));
  }
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => Math.fround(corner[axis])));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return { x: left, y: top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

module.exports = { boundingRect };
