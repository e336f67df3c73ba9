'use strict';
// Chooses an adapter: hardware, then the system's software driver, then the bundled SwiftShader.

const { existsSync } = require('node:fs');
const { join } = require('node:path');
const native = require('./native.js');
const { wantsNull } = require('./settings.js');

/** @import { Adapter, AdapterDescription } from './native-types.js' */
/** @import { Settings } from './settings.js' */

/** @typedef {AdapterDescription & { native: Adapter, bundled: boolean }} Candidate */

/** @typedef {Settings & { powerPreference?: string, forceFallbackAdapter?: boolean }} Choice */

const SWIFTSHADER = join(native.folder, 'libvk_swiftshader.so');

/** @type {Record<string, string>} */
const BACKEND_ALIASES = { vk: 'vulkan', d3d: 'd3d12', dx12: 'd3d12' };

/** @param {Adapter[]} adapters @param {boolean} bundled @returns {Candidate[]} */
const describe = (adapters, bundled) =>
  adapters.map((adapter) => ({ ...adapter.describe(), native: adapter, bundled }));

/** @type {Promise<Candidate[]> | undefined} */
let system;
/** @type {Promise<Candidate[]> | undefined} */
let bundled;
let whyNoBundled = `there is no bundled driver for ${process.platform}-${process.arch}`;

function systemCandidates() {
  system ??= native.findAdapters().then((adapters) => describe(adapters, false));
  return system;
}

/** The bundled driver is loaded only when this is first called. */
function bundledCandidates() {
  bundled ??= (existsSync(SWIFTSHADER) ? native.findAdapters(SWIFTSHADER) : Promise.resolve([])).then(
    (adapters) => describe(adapters, true),
    (error) => {
      whyNoBundled = `the bundled driver did not load (${error.message})`;
      return [];
    },
  );
  return bundled;
}

const conformantCandidates = async () => (await systemCandidates()).filter(({ conformant }) => conformant);

/** Every adapter. Those that must be allowed come last, so that they move no other's number. */
async function allCandidates() {
  const others = (await systemCandidates()).filter(({ conformant }) => !conformant);
  return [...(await conformantCandidates()), ...(await bundledCandidates()), ...others];
}

/** @param {Candidate} candidate @param {Settings} settings */
const isAllowed = ({ conformant, type }, { allowNonconformant, requireHardware }) =>
  (conformant || allowNonconformant) && !(type === 'cpu' && requireHardware);

/** @param {Candidate} candidate @param {Settings} settings */
function hasBackend(candidate, { backend = '' }) {
  const wanted = BACKEND_ALIASES[backend.toLowerCase()] ?? backend.toLowerCase();
  return !wanted || candidate.backend === wanted;
}

/** Those that fit, the best first. @param {Candidate[]} candidates @param {Choice} choice */
function ranked(candidates, choice) {
  const { adapter = '', powerPreference, forceFallbackAdapter } = choice;
  const hardware = powerPreference === 'low-power' ? ['integrated', 'discrete'] : ['discrete', 'integrated'];
  const order = [...hardware, 'virtual', 'other', 'cpu'];
  return candidates
    .filter((candidate) => isAllowed(candidate, choice) && hasBackend(candidate, choice))
    .filter((candidate) => candidate.name.toLowerCase().includes(adapter.toLowerCase()))
    .filter((candidate) => !forceFallbackAdapter || candidate.type === 'cpu')
    .sort(
      (a, b) => order.indexOf(a.type) - order.indexOf(b.type) || Number(b.conformant) - Number(a.conformant),
    );
}

/** @param {Candidate[]} candidates @param {Choice} choice */
const best = (candidates, choice) => ranked(candidates, choice).at(0);

/** @param {Choice} choice */
async function choose(choice) {
  // It is in no list, so nothing else leads to it. It is neither hardware nor a fallback, and there is only one.
  if (wantsNull(choice))
    return choice.requireHardware || choice.forceFallbackAdapter
      ? undefined
      : describe([native.nullAdapter()], false)[0];
  // `#N` is a place in the list of all adapters, which tells apart those of one name.
  if (/^#\d+$/.test(choice.adapter ?? '')) {
    const index = Number(choice.adapter?.slice(1));
    const candidate = (await conformantCandidates())[index] ?? (await allCandidates())[index];
    return best(candidate ? [candidate] : [], { ...choice, adapter: '' });
  }
  if (choice.requireHardware) return best(await systemCandidates(), choice);
  // Asked for by name, the bundled SwiftShader comes first: it is the one that is the same on every machine.
  const sources = [systemCandidates, bundledCandidates];
  if (choice.adapter?.toLowerCase() === 'swiftshader') sources.reverse();
  return best(await sources[0](), choice) ?? best(await sources[1](), choice);
}

module.exports = {
  allCandidates,
  choose,
  hasBackend,
  isAllowed,
  ranked,
  systemCandidates,
  whyNoBundled: () => whyNoBundled,
};
