'use strict';
// A GPU fault, in each way that a driver can tell of one. The submission that meets it runs nothing.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { standIn } = require('../card.js');
const { inChild } = require('./kit.js');

/** Has the GPU give back 1, 2, 3 and so on. Gives each outcome, and the loss. */
async function count(kit, { way, rounds }) {
  const device = await kit.newDevice();
  const outcomes = [];
  let lost;
  device.lost.then(({ reason, message }) => {
    lost = `${reason}: ${message}`;
  });
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext('webgpu');
  context.configure({ device, format: 'rgba8unorm' });
  const paint = (red) => {
    const view = context.getCurrentTexture().createView();
    const clear = { view, loadOp: 'clear', storeOp: 'store', clearValue: [red / 255, 0, 0, 1] };
    kit.submit(device, (encoder) => encoder.beginRenderPass({ colorAttachments: [clear] }).end());
    return canvas;
  };
  const redOf = async (image) => (await require('navigator-gpu/testing').readCanvas(image)).data[0];
  const ways = {
    mapAsync: async (value) => (await kit.read(device, kit.bufferWith(device, Uint32Array.of(value))))[0],
    async onSubmittedWorkDone(value) {
      kit.readback(device);
      await device.queue.onSubmittedWorkDone();
      return lost ? 'after the loss' : value;
    },
    readCanvas: (value) => redOf(paint(value)),
    convertToBlob: async (value) => redOf(await createImageBitmap(await paint(value).convertToBlob())),
  };
  for (let value = 1; value <= rounds; value++) {
    outcomes.push(await ways[way](value).catch((error) => error.name));
  }
  await kit.assertWorks(await kit.newDevice());
  return { outcomes, lost };
}

/** When the third submission is lost. A canvas takes two in a round. */
const OUTCOMES = {
  mapAsync: [1, 2, 'AbortError'],
  // The specification has it resolve.
  onSubmittedWorkDone: [1, 2, 'after the loss'],
  readCanvas: [1, 'Error'],
  convertToBlob: [1, 'EncodingError'],
};

const CASES = [
  ...['submit', 'wait', 'quiet', 'signalled'].flatMap((how) => [
    ['discrete', `how=${how}`],
    ['discrete', `how=${how}`, 'notimeline'],
  ]),
  // Where the GPU is the CPU, writes go straight into a buffer.
  ['how=quiet'],
];

for (const words of CASES) {
  for (const way of words.includes('how=quiet') ? Object.keys(OUTCOMES) : ['mapAsync']) {
    test(`${way} does not take a fault for success, with ${words.join(' ')}`, async () => {
      const { outcomes, lost } = await inChild(
        count,
        { way, rounds: OUTCOMES[way].length },
        { env: standIn(...words, 'lose=3') },
      );
      assert.deepEqual(outcomes, OUTCOMES[way]);
      assert.match(lost, /^unknown: the driver has lost the device.*\n {2}adapter: llvmpipe/s);
      const showsInFence = words.at(-1) === 'how=quiet';
      assert.equal(lost.includes("logged: the device's fence reads UINT64_MAX"), showsInFence);
    });
  }
}
