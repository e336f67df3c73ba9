'use strict';
const assert = require('node:assert/strict');
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
require('../helpers.js');

const updating = process.env.UPDATE_SNAPSHOTS === '1';

/** `backend=null` has every feature. */
const IMPOSSIBLE = process.env.NAVIGATOR_GPU_BACKEND === 'null' && 'a feature that the adapter lacks';

/** Whether an area is named after an optional feature. It then has a test file with that need. */
const isFeature = (area) => existsSync(join(__dirname, `messages.${area}.test.js`));

/** Adds a test for each mistake of an area. */
async function testArea(area) {
  const { mistakesOf, provoke } = await import('../../scripts/messages/corpus.mjs');
  const { scan } = await import('../../scripts/messages/scan.mjs');
  const { readSnapshots, snapshotOf, updateSnapshots } = await import('../../scripts/messages/snapshots.mjs');
  const mistakes = mistakesOf(area);
  const snapshots = readSnapshots(area);
  const remedy = `run: npm run messages -- --area ${area} --update`;

  for (const [name, mistake] of [...mistakes].filter(([name]) => name !== IMPOSSIBLE)) {
    test(`${area}: ${name}`, async () => {
      const errors = await provoke(mistake);
      assert.notDeepEqual(errors, [], 'the mistake raises no error');
      if (updating) updateSnapshots(area, new Map([[name, snapshotOf(errors)]]));
      else {
        assert.ok(snapshots.has(name), `there is no snapshot; ${remedy}`);
        assert.equal(snapshotOf(errors), snapshots.get(name));
      }
      for (const { message } of errors)
        assert.deepEqual({ message, rust: scan(message) }, { message, rust: [] });
    });
  }

  test(`${area}: every snapshot has a mistake`, () => {
    const stale = [...readSnapshots(area).keys()].filter((name) => !mistakes.has(name));
    assert.deepEqual(stale, [], `no mistake is called "${stale.join('" or "')}"; ${remedy}`);
  });
}

module.exports = { isFeature, testArea };
