'use strict';
// Says which GPUs are there and not taken, and why there is software or no adapter in their place.

const { driverVariable, gpusInDeviceFiles } = require('./device-files.js');
const { allCandidates, hasBackend, isAllowed, systemCandidates, whyNoBundled } = require('./drivers.js');
const native = require('./native.js');
const { wantsNull } = require('./settings.js');

/** @import { Candidate, Choice } from './drivers.js' */
/** @import { Settings } from './settings.js' */

/** @typedef {{ name: string, reason: string, fix: string }} PassedOver */

/** @type {Promise<PassedOver[]> | undefined} */
let unusable;

/**
 * The GPUs that no setting can take.
 * @param {Candidate[]} gpus The others.
 */
async function findUnusable(gpus) {
  const inFiles = process.platform === 'linux' ? gpusInDeviceFiles() : [];
  // To ask the drivers again takes time, which a machine with no sign of a GPU is spared.
  const known = (await native.findUnusableGpus(process.platform !== 'linux' || inFiles.length > 0))
    // Each API that sees a GPU lists it.
    .filter(({ name }, index, all) => ![...gpus, ...all.slice(0, index)].some((gpu) => gpu.name === name))
    .map((gpu) => ({ ...gpu, fix: 'A newer driver may serve.' }));
  // A file cannot be matched to an adapter, so it counts only where no driver knows of any GPU.
  return gpus.length > 0 || known.length > 0 || driverVariable() ? known : inFiles;
}

/**
 * @param {Candidate} gpu
 * @param {Settings} settings
 * @returns {PassedOver[]}
 */
function whyNotTaken(gpu, settings) {
  const { name, backend } = gpu;
  if (!isAllowed(gpu, settings)) {
    const reason =
      "its Vulkan driver reports no conformance version, so it may not have passed Khronos's tests";
    const fix =
      "To take it, set NAVIGATOR_GPU_ALLOW_NONCONFORMANT=1 or pass 'allow-nonconformant' to create(), and check it " +
      'with `navigator-gpu doctor --thorough`.';
    return [{ name, reason, fix }];
  }
  if (hasBackend(gpu, settings)) return [];
  const reason = `its backend is ${backend}, and backend=${settings.backend} is asked for`;
  return [{ name, reason, fix: "To take it, leave out NAVIGATOR_GPU_BACKEND and create()'s backend flag." }];
}

/**
 * The GPUs that cannot be had with these settings.
 * @param {Settings} settings
 */
async function passedOver(settings) {
  const gpus = (await systemCandidates()).filter(({ type }) => type !== 'cpu');
  unusable ??= findUnusable(gpus);
  return [...gpus.flatMap((gpu) => whyNotTaken(gpu, settings)), ...(await unusable)];
}

/** @param {PassedOver[]} gpus */
const linesOf = (gpus) =>
  gpus.map(({ name, reason, fix }) => `\n  ${name} is passed over: ${reason}. ${fix}`).join('');

/**
 * Why `choose` gave `software`, if there is a GPU and the user did not ask for software.
 * @param {Choice} choice
 * @param {Candidate} software
 */
async function explainSoftware(choice, software) {
  if (choice.forceFallbackAdapter || choice.adapter) return undefined;
  const gpus = await passedOver(choice);
  if (gpus.length === 0) return undefined;
  return `work runs on the CPU, with ${software.name}, though there is a GPU.${linesOf(gpus)}`;
}

/**
 * Why `choose` found nothing, and what to do about it.
 * @param {Choice} choice
 */
async function explainNone(choice) {
  const { backend, adapter, forceFallbackAdapter, requireHardware } = choice;
  if (wantsNull(choice)) {
    const refuser = requireHardware
      ? 'NAVIGATOR_GPU_REQUIRE_HARDWARE or the flag require-hardware'
      : 'forceFallbackAdapter';
    return `no adapter: backend=null runs nothing, and so is refused by ${refuser}.`;
  }
  const gpus = linesOf(await passedOver(choice));
  const found = await (requireHardware ? systemCandidates() : allCandidates());
  const candidates = found.filter((candidate) => isAllowed(candidate, choice));
  if (candidates.length === 0 && requireHardware) {
    const refusal = 'software is refused by NAVIGATOR_GPU_REQUIRE_HARDWARE or the flag require-hardware';
    return `no adapter: no GPU can be used, and ${refusal}.${gpus || ' If there is one, install its driver, or give it to the container.'}`;
  }
  if (candidates.length === 0) {
    const advice =
      process.platform === 'linux'
        ? "Install your GPU's Vulkan driver, or a software one (Debian, Ubuntu and Fedora: mesa-vulkan-drivers)."
        : "Install or update your GPU's driver.";
    return `no adapter: no system driver offers WebGPU's core features, and ${whyNoBundled()}. ${advice}${gpus}`;
  }
  const wanted = [
    backend && `backend=${backend}`,
    adapter && `adapter=${adapter}`,
    forceFallbackAdapter && 'forceFallbackAdapter',
    requireHardware && 'require-hardware',
  ];
  const lines = candidates.map((candidate) => `\n  backend=${candidate.backend} adapter=${candidate.name}`);
  return `no adapter matches ${wanted.filter(Boolean).join(' and ')}. These exist:${lines.join('')}${gpus}`;
}

module.exports = { explainNone, explainSoftware, passedOver };
