'use strict';
// Ends a process in the middle of an activity, after several delays.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { STRESS, start } = require('./kit.js');

async function endDuring(kit, { ending, activity, delay }) {
  const activities = {
    'finding adapters': async (kit) => void kit.newDevice(),
    'GPU work': async (kit) => {
      const device = await kit.newDevice();
      kit.occupy(device);
      device.queue.onSubmittedWorkDone();
    },
    'a compile': async (kit) => {
      const device = await kit.newDevice();
      device.createComputePipelineAsync(kit.pipelineDescriptor(device, kit.shader(300)));
      const record = kit.workload(device, kit.shader(300));
      kit.submit(device, (encoder) => record(encoder, 1));
    },
  };
  const [what, where] = activity.split(' in ');
  if (where) await kit.resultOf(kit.inWorker(activities[what]));
  else await activities[what](kit);
  setInterval(() => {}, 1000);
  await kit.sleep(delay);
  if (ending === 'process.exit()') process.exit(7);
  if (ending === 'SIGTERM') process.kill(process.pid, 'SIGTERM');
  else throw new Error('on purpose');
}

const ENDINGS = {
  'process.exit()': { status: 7, signal: null },
  'an uncaught exception': { status: 1, signal: null },
  SIGTERM: { status: null, signal: 'SIGTERM' },
};

/** Adds a test for each of `endings` during each of `activities`. */
function testEndings(endings, activities) {
  for (const activity of activities) {
    for (const ending of endings) {
      // A signal runs none of the process's code, so there is no race to hunt for.
      const rounds = (ending === 'SIGTERM' ? 2 : 4) * STRESS;
      test(`${ending} during ${activity} ends the process with its own status`, async () => {
        for (let round = 0; round < rounds; round++) {
          await assertEnds({ ending, activity, delay: Math.round((120 * round ** 2) / rounds ** 2) + 2 });
        }
      });
    }
  }
}

async function assertEnds(how) {
  const { status, signal, stderr } = await start(endDuring, how).ended;
  assert.deepEqual(
    { status, signal },
    ENDINGS[how.ending],
    `${signal ?? status} after ${how.delay} ms\n${stderr}`,
  );
  if (status === 1) assert.match(stderr, /Error: on purpose/);
}

module.exports = { assertEnds, testEndings };
