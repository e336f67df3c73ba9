// One trial of one row, on whatever `navigator.gpu` is: trial.mjs ROW SCALE [unchecked].
// With no row, names the adapter.
import process from 'node:process';
import { measure } from './timing.mjs';

const [row, scale, unchecked] = process.argv.slice(2);
const adapter = await navigator.gpu.requestAdapter();
if (!adapter) throw new Error('there is no adapter');

if (row) {
  const device = await adapter.requestDevice({
    requiredLimits: { maxBufferSize: adapter.limits.maxBufferSize },
  });
  /** @type {{ prepare: import('./rows.mjs').Prepare }} */
  const { prepare } = await import(`./rows/${row}.mjs`);
  // Where results are not checked, nothing else would show that work was refused.
  device.addEventListener('uncapturederror', ({ error }) => {
    console.error(error.message);
    process.exitCode = 1;
  });
  console.log(JSON.stringify(await measure(await prepare(device, Number(scale)), !unchecked)));
  device.destroy();
} else {
  const { description, device, vendor } = adapter.info;
  console.log(JSON.stringify({ adapter: [vendor, device, description].filter(Boolean).join(', ') }));
}
