'use strict';
// Loaded first into the self-test's child process, this gives it the faults of a bad driver.

if (process.send) {
  const { GPUQueue } = require('../../index.js').globals;
  const { writeTexture } = GPUQueue.prototype;
  GPUQueue.prototype.writeTexture = function (destination, data, ...rest) {
    const wrong = destination.texture.format === 'depth16unorm' ? data.with(3, data[3] ^ 1) : data;
    writeTexture.call(this, destination, wrong, ...rest);
  };
  process.on('message', (name) => {
    if (!name.endsWith('mapAsync')) return;
    require('node:fs').writeSync(2, `last words in ${require('node:os').homedir()} and ${__filename}`);
    process.kill(process.pid, 'SIGKILL');
  });
}
