'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');

test('a run is as expected only if the listed tests fail, and no others', async () => {
  const { surprises } = await import('../../scripts/platforms/outcomes.mjs');
  const failures = [{ reason: 'a reason', tests: { 'a.js': ['broken', 'mended', 'renamed'] } }];
  const outcomes = [
    { file: 'a.js', name: 'sound', passed: true },
    { file: 'a.js', name: 'broken', passed: false },
    { file: 'a.js', name: 'mended', passed: true },
    { file: 'b.js', name: 'broken', passed: false },
  ];
  const inPart = ['Passed, and is listed as failing: a.js: mended', 'Failed: b.js: broken'];
  assert.deepEqual(surprises(outcomes, failures, false), inPart);
  assert.deepEqual(surprises(outcomes, failures, true), [
    ...inPart,
    'Listed, and did not run: a.js: renamed',
  ]);
});
