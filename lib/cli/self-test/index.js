'use strict';
// `navigator-gpu doctor --thorough`: checks the chosen adapter against known values.

const { UsageError } = require('../exit-codes.js');
const all = require('./subjects.js');
const { Supervisor } = require('./supervisor.js');

/** One line that is rewritten on a terminal, and a line for each check in a log. @param {string} line */
function showProgress(line) {
  const { isTTY, columns } = process.stderr;
  if (isTTY) process.stderr.write(`\r${line.slice(0, (columns || 80) - 1)}\x1b[K`);
  else if (line) process.stderr.write(`${line}\n`);
}

/**
 * @param {string[]} features The adapter's.
 * @param {{ only?: string[], timeout: number }} options
 */
async function selfTest(features, { only, timeout }) {
  const unknown = only?.find((text) => !all.some(({ name }) => name.includes(text)));
  if (unknown !== undefined) throw new UsageError(`--only is '${unknown}', which is in no check's name`);
  const wanted = all.filter(({ name }) => only?.some((text) => name.includes(text)) ?? true);
  const offered = wanted.filter(({ needs = [] }) => needs.every((feature) => features.includes(feature)));

  const supervisor = new Supervisor(timeout);
  const checks = [];
  for (const [index, { name }] of offered.entries()) {
    const failed = checks.filter(({ ok }) => !ok).length;
    showProgress(`[${index + 1}/${offered.length}${failed ? `, ${failed} failed` : ''}] ${name}`);
    const { ok, detail } = await supervisor.run(name);
    checks.push({ name, ok, detail });
  }
  supervisor.stop();
  showProgress('');
  return { checks, notOffered: wanted.filter((check) => !offered.includes(check)).map(({ name }) => name) };
}

module.exports = { selfTest };
