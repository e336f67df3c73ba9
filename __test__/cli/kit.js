'use strict';
// Runs `navigator-gpu doctor` as a user does.

const { execFile } = require('node:child_process');

const BIN = require.resolve('../../bin/navigator-gpu.js');

const doctor = (args, env) =>
  new Promise((resolve) => {
    execFile(
      process.execPath,
      [BIN, 'doctor', ...args],
      { env: { ...process.env, ...env } },
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });

/** The arguments for the checks with these texts in their names. Only a hang reaches the time limit. */
const thorough = (...texts) => ['--thorough', '--timeout=600', ...texts.map((text) => `--only=${text}`)];

/** The exit code and the report, with the failed checks' details by name. */
async function reportOf(args, env) {
  const { code, stdout, stderr } = await doctor(['--json', ...args], env);
  const report = JSON.parse(stdout);
  const failed = report.checks.filter(({ ok }) => !ok).map(({ name, detail }) => [name, detail]);
  return { code, stderr, ...report, failed: Object.fromEntries(failed) };
}

module.exports = { doctor, reportOf, thorough };
