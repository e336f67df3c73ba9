// The row that tests 20 pages with `navigator-gpu run`, and with Playwright and Chromium.
import { launch, OURS } from '../implementations.mjs';
import { benchPath, installPeers } from '../peers.mjs';

/** @typedef {Record<'wall' | 'cpu' | 'memory', number>} Cost */
/** @typedef {{ ours: Cost, theirs: Cost, jobs: number, peer: string }} Costs */

export const PAGES_ROW = {
  name: 'pages',
  work: '20 pages against golden images, beside Playwright with Chromium; only with --driver swiftshader',
};

/** @type {[string, keyof Cost][]} */
export const PAGES_LINES = [
  ['wall time, s', 'wall'],
  ['CPU time, s', 'cpu'],
  ['peak memory (PSS), MiB', 'memory'],
];

/**
 * Each side takes the SwiftShader that it comes with, so neither is given the driver's variables.
 * @param {number} trials
 * @returns {Costs[]}
 */
export function measurePages(trials) {
  installPeers();
  return Array.from({ length: trials }, () => launch(OURS, {}, [benchPath('pages/trial.mjs')]).printed);
}
