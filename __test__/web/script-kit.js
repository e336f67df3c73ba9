'use strict';
// Runs one module in both hosts: in a page under `navigator-gpu run`, and in Node with `navigator-gpu/browser`.

const assert = require('node:assert/strict');
const { PAINT, cli, folderOf, node: startNode } = require('../cli/page-kit.js');

const PRELUDE = `${PAINT}
  const print = (value) => console.log(JSON.stringify(value));
  const next = (target, type = 'message') =>
    new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));
  const workerOf = (code, options) => new Worker(URL.createObjectURL(new Blob([code])), options);
  function pixelOf(source) {
    const context = new OffscreenCanvas(1, 1).getContext('2d');
    context.drawImage(source, 0, 0);
    return [...context.getImageData(0, 0, 1, 1).data];
  }`;

const node = (args, options) => startNode(args, { timeout: 300_000, ...options });

const HOSTS = {
  run: (cwd) => cli(['run', 'main.mjs', '--frames', '30'], { cwd }),
  browser: (cwd) => node(['--require', require.resolve('../../browser.js'), 'main.mjs'], { cwd }),
};

/** The module must end by itself, and with 0. `printed` is the JSON that it has printed. */
async function evaluate(host, source, files) {
  const cwd = folderOf({ 'main.mjs': `${PRELUDE}\n${source}`, ...files });
  const { code, stdout, stderr } = await HOSTS[host](cwd);
  assert.equal(code, 0, stderr);
  assert.notEqual(stdout, '', stderr);
  return { printed: JSON.parse(stdout), stderr };
}

module.exports = { HOSTS: Object.keys(HOSTS), PRELUDE, evaluate, node };
