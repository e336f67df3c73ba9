'use strict';
// Runs pages with `navigator-gpu run`, as a user does.

const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after } = require('node:test');
const { readCanvas } = require('../../testing.js');
require('../helpers.js');
const { pixelAt } = require('../pixels.js');

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'pages à #voir '));
after(() => fs.rmSync(root, { recursive: true }));

const node = (args, options) =>
  new Promise((resolve) => {
    execFile(process.execPath, args, options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? error?.signal ?? 0, stdout, stderr }),
    );
  });

const cli = (args, options) => node([require.resolve('../../bin/navigator-gpu.js'), ...args], options);

const readPng = async (file) => readCanvas(await createImageBitmap(new Blob([fs.readFileSync(file)])));

/** Defines `paint(canvas, [r, g, b])` for a page. */
const PAINT = `
  var ready = navigator.gpu.requestAdapter().then((adapter) => adapter.requestDevice());
  async function paint(canvas, color) {
    const device = await ready;
    const context = canvas.getContext('webgpu');
    context.configure({ device, format: 'rgba8unorm' });
    const encoder = device.createCommandEncoder();
    const clearValue = [...color.map((value) => value / 255), 1];
    const view = context.getCurrentTexture().createView();
    encoder.beginRenderPass({ colorAttachments: [{ view, clearValue, loadOp: 'clear', storeOp: 'store' }] }).end();
    device.queue.submit([encoder.finish()]);
  }`;
const page = (script, markup = '<canvas></canvas>') =>
  `${markup}<script>${PAINT}</script><script type="module">const canvas = document.querySelector('canvas');${script}</script>`;

function folderOf(files) {
  const cwd = fs.mkdtempSync(path.join(root, 'page'));
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    fs.writeFileSync(path.join(cwd, name), contents);
  }
  return cwd;
}

/** Runs the first of `files`. `pictures` has the width, the height and the first colour of each PNG. */
async function run(files, ...args) {
  const cwd = folderOf(files);
  const result = await cli(['run', Object.keys(files)[0], '--out', 'out', ...args], { cwd });
  const pictures = {};
  for (const name of fs.readdirSync(path.join(cwd, 'out'))) {
    const pixels = await readPng(path.join(cwd, 'out', name));
    pictures[name] = [pixels.width, pixels.height, ...pixelAt(pixels, 0, 0).slice(0, 3)];
  }
  return { ...result, pictures };
}

/** The files that give a project the full 2D context. */
const WITH_2D = {
  'node_modules/@napi-rs/canvas.js': `module.exports = require(${JSON.stringify(require.resolve('@napi-rs/canvas'))})`,
};

module.exports = { PAINT, WITH_2D, cli, folderOf, node, page, readPng, root, run };
