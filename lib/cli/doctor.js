'use strict';
// `navigator-gpu doctor`: what this machine offers, whether it works, and what to do if not.

const os = require('node:os');
const { setTimeout } = require('node:timers/promises');
const { driverVariable } = require('../addon/device-files.js');
const { anonymous, format } = require('./doctor-report.js');
const { EXIT } = require('./exit-codes.js');

/** @import { Candidate } from '../addon/drivers.js' */
/** @import { Report } from './doctor-report.js' */

/** @typedef {{ json?: boolean, thorough?: boolean, only?: string[], timeout: number }} DoctorOptions */

const CHECK_SECONDS = 30;

/** What to say when there is no sign of a GPU. */
function whyNoHardware() {
  if (process.platform !== 'linux') return 'No GPU was found. If there is one, install or update its driver.';
  const variable = driverVariable();
  if (variable)
    return `${variable} limits the Vulkan drivers: ${process.env[variable]}. Unset it to use a GPU.`;
  return (
    'No GPU is visible, as is usual in CI. Give a container one with --gpus all or --device /dev/dri. ' +
    'If there is one, install mesa-vulkan-drivers, or the driver of its maker.'
  );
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

/** Gives the chosen adapter, or throws. @param {Report} report */
async function listAdapters(report) {
  const { allCandidates, choose } = require('../addon/drivers.js');
  const { explainNone, passedOver } = require('../addon/passed-over.js');
  const { wantsNull, withEnvironment } = require('../addon/settings.js');
  const settings = withEnvironment({});
  const chosen = wantsNull(settings) ? undefined : await choose(settings);
  for (const candidate of await allCandidates()) {
    const { name, type, backend, driver, bundled } = candidate;
    report.adapters.push({ name, type, backend, driver, bundled, chosen: candidate === chosen });
  }
  if (wantsNull(settings)) {
    report.advice.push("NAVIGATOR_GPU_BACKEND is 'null'. Unset it to check an adapter.");
    throw new Error('backend=null only validates, and computes and draws nothing');
  }
  report.passedOver = await passedOver(settings);
  if (report.passedOver.length === 0 && report.adapters.every(({ type }) => type === 'cpu'))
    report.advice.push(whyNoHardware());
  if (chosen) return chosen;
  for (const key of /** @type {const} */ (['backend', 'adapter'])) {
    if (settings[key])
      report.advice.push(`NAVIGATOR_GPU_${key.toUpperCase()} is '${settings[key]}'. Correct it or unset it.`);
  }
  throw new Error(await explainNone(settings));
}

/** @param {Report} report */
async function checkBriefly(report) {
  const { gpu } = require('../api/navigator.js');
  const { failOnErrors } = require('../testing/errors.js');
  for (const [name, job] of Object.entries(require('./checks.js'))) {
    const onNewDevice = async () => {
      const adapter = /** @type {GPUAdapter} */ (await gpu.requestAdapter());
      return job(await adapter.requestDevice());
    };
    await check(report, name, async () => `${await failOnErrors(onNewDevice)()}`);
  }
}

/** @param {Report} report @param {Candidate} adapter @param {DoctorOptions} options */
async function checkThoroughly(
  report,
  { driver, vendorId, deviceId, conformant, features, limits },
  options,
) {
  const { checks, notOffered } = await require('./self-test/index.js').selfTest(features, options);
  report.checks.push(...checks);
  report.ok &&= checks.every(({ ok }) => ok);
  report.thorough = {
    os: `${os.type()} ${os.release()}`,
    driver,
    ids: [vendorId, deviceId].map((id) => id.toString(16).padStart(4, '0')).join(':'),
    conformant,
    features: features.toSorted(),
    limits: Object.fromEntries(Object.entries(limits).sort()),
    notOffered,
  };
}

/** @param {Report} report @param {DoctorOptions} options */
async function examine(report, options) {
  const load = async () => `loaded from ${require('../addon/native.js').folder}`;
  if (!(await check(report, 'addon', load))) return;
  /** @type {Candidate | undefined} */
  let chosen;
  const found = await check(report, 'adapter', async () => {
    chosen = await listAdapters(report);
    return chosen.name;
  });
  if (!found || !chosen) return;

  await (options.thorough ? checkThoroughly(report, chosen, options) : checkBriefly(report));
  if (options.thorough && chosen.type === 'cpu') {
    for (const { name, fix } of report.passedOver)
      report.advice.push(`These checks ran on ${chosen.name}, and not on ${name}. ${fix}`);
  }
  if (report.ok) return;
  const isPassedOver = (/** @type {string} */ name) => report.passedOver.some((gpu) => gpu.name === name);
  const other = report.adapters.find((adapter) => !adapter.chosen && !isPassedOver(adapter.name));
  const instead = other ? `, or use another: NAVIGATOR_GPU_ADAPTER='${other.name}'` : '';
  report.advice.push(
    options.thorough
      ? `Paste this report into a bug: the fault may be ours or the driver's. Meanwhile, update the driver${instead}.`
      : `The chosen adapter does not work. Update its driver${instead}.`,
  );
}

/**
 * @param {DoctorOptions} options
 * @returns {Promise<number>} The exit code.
 */
async function doctor(options) {
  const { version } = require('../../package.json');
  const system = { version, node: process.versions.node, platform: `${process.platform}-${process.arch}` };
  /** @type {Report} */
  const report = { ok: true, system, adapters: [], passedOver: [], checks: [], advice: [] };
  await examine(report, options);
  const shown = options.thorough ? anonymous(report) : report;
  console.log(options.json ? JSON.stringify(shown, null, 2) : format(shown));
  return report.ok ? EXIT.ok : EXIT.failed;
}

module.exports = { doctor };
