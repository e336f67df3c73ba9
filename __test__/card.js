'use strict';
// For the `*.card.test.js` files, whose subjects run on a stand-in for a graphics card. See docs/stand-ins.md.

const { execFileSync } = require('node:child_process');
const { join } = require('node:path');

const SCRIPT = join(__dirname, '..', 'scripts', 'stand-ins', 'main.mjs');

const variablesByWords = new Map();

/**
 * The environment that puts a child process on a stand-in, such as `standIn('discrete', 'refuse=4')`. Throws if
 * the stand-in does not take effect. With `validate`, the layer's messages come on the child's stdout.
 */
function standIn(...words) {
  const key = words.join();
  if (!variablesByWords.has(key)) {
    const json = execFileSync(process.execPath, [SCRIPT, ...words], { encoding: 'utf8' });
    variablesByWords.set(key, JSON.parse(json));
  }
  return { ...process.env, ...variablesByWords.get(key) };
}

module.exports = { standIn };
