// A child process, with one implementation as its `navigator.gpu`. It answers each program with its outcome.
import { execute } from './execute.mjs';
import { SharedDevice } from './shared-device.mjs';

const PROGRAMS_PER_DEVICE = 2500;
const requiredFeatures = /** @type {GPUFeatureName[]} */ (process.argv.slice(2));

// Dawn waits for the GPU by calling `setImmediate` without pause, which takes a core from the driver.
if (process.env.DIFFERENTIAL_SLOW_POLLING) {
  const { setImmediate: soon } = globalThis;
  const never = new Int32Array(new SharedArrayBuffer(4));
  let polls = 0;
  process.on('message', () => {
    polls = 0;
  });
  /** @param {() => void} poll */
  const slowly = (poll) => {
    if (polls++ > 0) Atomics.wait(never, 0, 0, Math.min(polls * 0.1, 5));
    return soon(poll);
  };
  Object.assign(globalThis, { setImmediate: slowly });
}

async function open() {
  const adapter = await navigator.gpu.requestAdapter();
  if (!adapter) throw new Error('There is no adapter');
  return new SharedDevice(await adapter.requestDevice({ requiredFeatures }));
}

let shared = await open();
let programs = 0;

process.on('disconnect', () => process.exit());
process.on('message', async (/** @type {string[]} */ statements) => {
  if (++programs % PROGRAMS_PER_DEVICE === 0) {
    shared.device.destroy();
    shared = await open();
  }
  const outcome = await execute(shared, statements);
  if (shared.lost) outcome.crash = `lost the device: ${(await shared.device.lost).message}`;
  const { user, system } = process.cpuUsage();
  process.send?.({ outcome, cpuMs: (user + system) / 1000 });
});
const { device: name, description } = shared.device.adapterInfo;
process.send?.({ adapter: `${name} ${description}` });
