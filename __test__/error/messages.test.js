'use strict';
// Each mistake of mistakes/ raises the error that its snapshot has. UPDATE_SNAPSHOTS=1 rewrites the snapshots
// of the tests that run, and --test-name-pattern='^buffers:' runs one area.

const assert = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const { describe, test } = require('node:test');
require('../helpers.js');

const updating = process.env.UPDATE_SNAPSHOTS === '1';

describe('messages', async () => {
  const { AREAS, FOLDER, mistakesOf, provoke } = await import('../../scripts/messages/corpus.mjs');
  const { scan } = await import('../../scripts/messages/scan.mjs');
  const { readSnapshots, snapshotOf, updateSnapshots } = await import('../../scripts/messages/snapshots.mjs');

  for (const area of AREAS) {
    const mistakes = mistakesOf(area);
    const snapshots = readSnapshots(area);
    const remedy = `run: npm run messages -- --area ${area} --update`;

    for (const [name, mistake] of mistakes) {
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

  test('every file of snapshots has an area', () => {
    const files = readdirSync(FOLDER).filter((file) => file.endsWith('.txt'));
    const stale = files.filter((file) => !AREAS.includes(file.replace(/\.txt$/, '')));
    assert.deepEqual(stale, []);
  });
});
