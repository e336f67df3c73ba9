'use strict';
// What messages say of `requiredLimits` and `requiredFeatures` depends on the adapter, so no snapshot has it.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { isFeature } = require('./test-area.js');

/** Each form of the advice: whether it is true of an adapter, and how it changes the request. */
const FORMS = [
  [
    /requiredLimits: \{ (\w+): (\d+) \}; this adapter offers (\d+)$/,
    (adapter, name, _, offered) => adapter.limits[name] === Number(offered),
    (request, name, value) => Object.assign(request.requiredLimits, { [name]: Number(value) }),
  ],
  [
    /requiredLimits cannot (?:raise|lower) (\w+) to (\d+): this adapter offers (\d+)$/,
    (adapter, name, value, offered) =>
      adapter.limits[name] === Number(offered) &&
      (name.startsWith('max') ? Number(offered) < value : Number(offered) > value),
  ],
  [
    /requiredFeatures: \['([\w-]+)'\]; this adapter offers it$/,
    (adapter, name) => adapter.features.has(name),
    (request, name) => request.requiredFeatures.push(name),
  ],
  [
    /'([\w-]+)' in requiredFeatures, and this adapter does not offer it$/,
    (adapter, name) => !adapter.features.has(name),
  ],
];

test('what a message says of the adapter is true, and asking for what it says ends that error', async () => {
  const { AREAS, mistakesOf, provoke, textOf } = await import('../../scripts/messages/corpus.mjs');
  const { readSnapshots } = await import('../../scripts/messages/snapshots.mjs');
  const adapter = await navigator.gpu.requestAdapter();
  const firstLine = (text) => text.split('\n')[0];
  const wrong = [];
  const seen = new Set();
  for (const area of AREAS.filter((area) => !isFeature(area) || adapter.features.has(area))) {
    const snapshots = readSnapshots(area);
    for (const [name, mistake] of mistakesOf(area)) {
      if (!snapshots.get(name).includes('fix: (depends on the adapter)')) continue;
      const text = textOf(await provoke(mistake));
      const request = { requiredLimits: {}, requiredFeatures: [] };
      let isAllOffered = true;
      for (const line of text.match(/^ {2}fix: .*this adapter.*$/gm)) {
        const [pattern, isTrue, ask] = FORMS.find(([pattern]) => pattern.test(line)) ?? [];
        const values = pattern?.exec(line).slice(1);
        seen.add(pattern);
        if (!isTrue?.(adapter, ...values)) wrong.push(`${name}: not true: ${line}`);
        if (ask) ask(request, ...values);
        else isAllOffered = false;
      }
      if (isAllOffered && firstLine(textOf(await provoke(mistake, request))) === firstLine(text))
        wrong.push(`${name}: of no help`);
    }
  }
  assert.deepEqual(wrong, []);
  assert.ok(FORMS.slice(0, 3).every(([pattern]) => seen.has(pattern)));
});
