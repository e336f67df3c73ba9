'use strict';
// What the tests of many pages share.

const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folderFor } = require('../helpers.js');

/** A project with some files. A list is a page for scripted-page.js. */
function projectFor(t, files) {
  const root = folderFor(t);
  const at = (name) => path.join(root, name);
  function write(more) {
    for (const [name, contents] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), Array.isArray(contents) ? JSON.stringify(contents) : contents);
    }
  }
  write({ 'package.json': '{}', ...files });

  /** The promise of the result has the process as `child`. */
  function run(args, { env, cwd = '.', real = false } = {}) {
    const preload = real ? [] : ['--require', require.resolve('./scripted-page.js')];
    const command = [...preload, require.resolve('../../bin/navigator-gpu.js'), 'run', ...args];
    const options = {
      cwd: at(cwd),
      maxBuffer: 2 ** 24,
      env: { ...process.env, CI: '', NAVIGATOR_GPU_UPDATE_GOLDENS: '', ...env },
    };
    let child;
    const result = new Promise((resolve) => {
      child = execFile(process.execPath, command, options, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? error?.signal ?? 0, stdout, stderr }),
      );
    });
    return Object.assign(result, { child });
  }

  /** The PNG files under a folder. */
  const pictures = (folder = '.') =>
    fs
      .readdirSync(at(folder), { recursive: true })
      .filter((name) => name.endsWith('.png'))
      .map((name) => name.replaceAll('\\', '/'))
      .sort();
  return { at, write, run, pictures, read: (name) => fs.readFileSync(at(name)) };
}

module.exports = { projectFor };
