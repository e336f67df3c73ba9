'use strict';
// Chooses an adapter: hardware, then the system's software driver, then the bundled SwiftShader.

const { existsSync } = require('node:fs');
const { join } = require('node:path');
const native = require('./native.js');

/** @import { Adapter, AdapterDescription } from './native-types.js' */

/** @typedef {AdapterDescription & { native: Adapter, bundled: boolean }} Candidate */

/**
 * @typedef {object} Choice
 * @property {string} [backend] `vulkan`, `metal` or `d3d12`
 * @property {string} [adapter] part of the adapter's name, in any case
 * @property {string} [powerPreference]
 * @property {boolean} [forceFallbackAdapter]
 */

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

/** Every adapter, the system's first. */
async function allCandidates() {
  return [...(await systemCandidates()), ...(await bundledCandidates())];
}

/** @param {Candidate[]} candidates @param {Choice} choice */
function best(candidates, { backend = '', adapter = '', powerPreference, forceFallbackAdapter }) {
  const wantedBackend = BACKEND_ALIASES[backend.toLowerCase()] ?? backend.toLowerCase();
  const hardware = powerPreference === 'low-power' ? ['integrated', 'discrete'] : ['discrete', 'integrated'];
  const order = [...hardware, 'virtual', 'other', 'cpu'];
  return candidates
    .filter((candidate) => !wantedBackend || candidate.backend === wantedBackend)
    .filter((candidate) => candidate.name.toLowerCase().includes(adapter.toLowerCase()))
    .filter((candidate) => !forceFallbackAdapter || candidate.type === 'cpu')
    .sort((a, b) => order.indexOf(a.type) - order.indexOf(b.type))
    .at(0);
}

/** @param {Choice} choice */
async function choose(choice) {
  // `#N` is a place in the list of all adapters, which tells apart those of one name.
  if (/^#\d+$/.test(choice.adapter ?? '')) {
    const index = Number(choice.adapter?.slice(1));
    const candidate = (await systemCandidates())[index] ?? (await allCandidates())[index];
    return best(candidate ? [candidate] : [], { ...choice, adapter: '' });
  }
  // Asked for by name, the bundled SwiftShader comes first: it is the one that is the same on every machine.
  const sources = [systemCandidates, bundledCandidates];
  if (choice.adapter?.toLowerCase() === 'swiftshader') sources.reverse();
  return best(await sources[0](), choice) ?? best(await sources[1](), choice);
}

/**
 * Why `choose` found nothing, and what to do about it.
 * @param {Choice} choice
 */
async function explainNone({ backend, adapter, forceFallbackAdapter }) {
  const candidates = await allCandidates();
  if (candidates.length === 0) {
    const advice =
      process.platform === 'linux'
        ? "Install your GPU's Vulkan driver, or a software one (Debian, Ubuntu and Fedora: mesa-vulkan-drivers)."
        : "Install or update your GPU's driver.";
    return `no adapter: no system driver offers WebGPU's core features, and ${whyNoBundled}. ${advice}`;
  }
  const wanted = [
    backend && `backend=${backend}`,
    adapter && `adapter=${adapter}`,
    forceFallbackAdapter && 'forceFallbackAdapter',
  ];
  const lines = candidates.map((candidate) => `\n  backend=${candidate.backend} adapter=${candidate.name}`);
  return `no adapter matches ${wanted.filter(Boolean).join(' and ')}. These exist:${lines.join('')}`;
}

module.exports = { allCandidates, choose, explainNone };
