// For `--import`: ends the output with the number of compute dispatches that were recorded on navigator-gpu's devices.

import 'navigator-gpu/register';

let count = 0;
for (const name of ['dispatchWorkgroups', 'dispatchWorkgroupsIndirect']) {
  const dispatch = GPUComputePassEncoder.prototype[name];
  GPUComputePassEncoder.prototype[name] = function (...args) {
    count++;
    return dispatch.apply(this, args);
  };
}
process.on('exit', () => console.log(count));
