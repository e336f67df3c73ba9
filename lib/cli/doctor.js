'use strict';
// `navigator-gpu doctor`: what this machine offers, whether it works, and what to do if not.

const fs = require('node:fs');
const { setTimeout } = require('node:timers/promises');
const { EXIT } = require('./exit-codes.js');

const CHECK_SECONDS = 30;

/**
 * @typedef {object} Report
 * @property {boolean} ok
 * @property {{ version: string, node: string, platform: string }} system
 * @property {{ name: string, type: string, backend: string, driver: string, bundled: boolean, chosen: boolean }[]} adapters
 * @property {{ name: string, ok: boolean, detail: string }[]} checks
 * @property {string[]} advice
 */

/** @param {string} folder @param {RegExp} pattern */
function filesIn(folder, pattern) {
  try {
    return fs.readdirSync(folder).flatMap((name) => (pattern.test(name) ? `${folder}/${name}` : []));
  } catch {
    return [];
  }
}

/** @param {string} file */
function canUse(file) {
  try {
    fs.accessSync(file, fs.constants.R_OK | fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Why no GPU is among the adapters, as far as can be told from outside the drivers. */
function whyNoHardware() {
  if (process.platform !== 'linux') return 'No GPU was found. If there is one, install or update its driver.';
  const variable = ['VK_DRIVER_FILES', 'VK_ICD_FILENAMES'].find((name) => process.env[name]);
  if (variable)
    return `${variable} allows only these Vulkan drivers: ${process.env[variable]}. Unset it to use a GPU.`;
  if (filesIn('/dev', /^nvidia\d/).length > 0) {
    return (
      "There is an NVIDIA GPU, but no Vulkan driver for it. Install the Vulkan loader (libvulkan1) and the driver's " +
      'graphics libraries; in a container, set NVIDIA_DRIVER_CAPABILITIES=all.'
    );
  }
  const nodes = filesIn('/dev/dri', /^renderD/);
  if (nodes.length === 0) {
    return 'No GPU is visible, so work runs on the CPU, as is usual in CI. Give a container one with --gpus all or --device /dev/dri.';
  }
  if (!nodes.some(canUse))
    return `This user may not open ${nodes[0]}. Add it to the group that owns the file (render or video).`;
  return 'There is a GPU, but no Vulkan driver that offers it. Install mesa-vulkan-drivers, or the driver of its maker.';
}

/**
 * @param {Report} report
 * @param {string} name
 * @param {() => Promise<string>} action Gives what it found, or throws.
 */
async function check(report, name, action) {
  const late = setTimeout(CHECK_SECONDS * 1000, undefined, { ref: false }).then(() => {
    throw new Error(`no answer within ${CHECK_SECONDS} s`);
  });
  const result = await Promise.race([action(), late]).then(
    (detail) => ({ name, ok: true, detail }),
    (error) => ({
      name,
      ok: false,
      detail: [error.message, error.cause?.message].filter(Boolean).join('\n'),
    }),
  );
  report.checks.push(result);
  report.ok &&= result.ok;
  return result.ok;
}

/** @param {Report} report */
async function listAdapters(report) {
  const { allCandidates, choose, explainNone } = require('../addon/drivers.js');
  const choice = { backend: process.env.NAVIGATOR_GPU_BACKEND, adapter: process.env.NAVIGATOR_GPU_ADAPTER };
  const chosen = await choose(choice);
  for (const candidate of await allCandidates()) {
    const { name, type, backend, driver, bundled } = candidate;
    report.adapters.push({ name, type, backend, driver, bundled, chosen: candidate === chosen });
  }
  if (report.adapters.every(({ type }) => type === 'cpu')) report.advice.push(whyNoHardware());
  if (chosen) return chosen.name;
  for (const [key, value] of Object.entries(choice)) {
    if (value)
      report.advice.push(`NAVIGATOR_GPU_${key.toUpperCase()} is '${value}'. Correct it or unset it.`);
  }
  throw new Error(await explainNone(choice));
}

/** @param {Report} report */
async function examine(report) {
  const load = async () => `loaded from ${require('../addon/native.js').folder}`;
  if (!(await check(report, 'addon', load)) || !(await check(report, 'adapter', () => listAdapters(report))))
    return;

  const { gpu } = require('../api/navigator.js');
  const { failOnErrors } = require('../testing/errors.js');
  for (const [name, job] of Object.entries(require('./checks.js'))) {
    const onNewDevice = async () => {
      const adapter = /** @type {GPUAdapter} */ (await gpu.requestAdapter());
      return job(await adapter.requestDevice());
    };
    await check(report, name, async () => `${await failOnErrors(onNewDevice)()}`);
  }
  if (report.ok) return;
  const other = report.adapters.find((adapter) => !adapter.chosen);
  const instead = other ? `, or use another: NAVIGATOR_GPU_ADAPTER='${other.name}'` : '';
  report.advice.push(`The chosen adapter does not work. Update its driver${instead}.`);
}

/** @param {Report} report */
function format({ system, adapters, checks, advice }) {
  /** @type {(title: string, lines: string[]) => string[]} */
  const section = (title, lines) =>
    lines.length ? ['', title, ...lines.map((line) => `  ${line.replaceAll('\n', '\n    ')}`)] : [];
  return [
    `navigator-gpu ${system.version}, Node ${system.node}, ${system.platform}`,
    ...section(
      'Adapters (* is chosen)',
      adapters.map(({ name, type, backend, driver, bundled, chosen }) => {
        const facts = [type, backend, bundled ? 'bundled' : driver].filter(Boolean);
        return `${chosen ? '*' : ' '} ${name}: ${facts.join(', ')}`;
      }),
    ),
    ...section(
      'Checks',
      checks.map(({ name, ok, detail }) => `${ok ? 'ok    ' : 'FAILED'} ${name}: ${detail}`),
    ),
    ...section('Advice', advice),
  ].join('\n');
}

/**
 * @param {{ json?: boolean }} options
 * @returns {Promise<number>} The exit code.
 */
async function doctor({ json }) {
  const { version } = require('../../package.json');
  const system = { version, node: process.versions.node, platform: `${process.platform}-${process.arch}` };
  /** @type {Report} */
  const report = { ok: true, system, adapters: [], checks: [], advice: [] };
  await examine(report);
  console.log(json ? JSON.stringify(report, null, 2) : format(report));
  return report.ok ? EXIT.ok : EXIT.failed;
}

module.exports = { doctor };
