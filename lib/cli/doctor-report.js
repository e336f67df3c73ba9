'use strict';
// What `navigator-gpu doctor` has found, as text.

const os = require('node:os');
const { basename, dirname } = require('node:path');

/**
 * @typedef {object} Report
 * @property {boolean} ok
 * @property {{ version: string, node: string, platform: string }} system
 * @property {{ name: string, type: string, backend: string, driver: string, bundled: boolean, chosen: boolean }[]} adapters
 * @property {import('../addon/passed-over.js').PassedOver[]} passedOver
 * @property {{ name: string, ok: boolean, detail: string }[]} checks
 * @property {string[]} advice
 * @property {Thorough} [thorough]
 */

/**
 * What a bug report needs besides.
 * @typedef {object} Thorough
 * @property {string} os
 * @property {string} driver
 * @property {string} ids The vendor's and the device's.
 * @property {boolean} conformant
 * @property {string[]} features
 * @property {Record<string, number>} limits
 * @property {string[]} notOffered The checks that need a feature which the adapter lacks.
 */

/** @param {string} title @param {string[]} lines */
const section = (title, lines) =>
  lines.length ? ['', title, ...lines.map((line) => `  ${line.replaceAll('\n', '\n    ')}`)] : [];

/** @param {string} title @param {string[]} items */
const list = (title, items) => `${title}: ${items.join(', ')}`.replace(/(.{60,100},) /g, '$1\n');

/** @param {Report['checks'][number]} check */
const checkLine = ({ name, ok, detail }) => `${ok ? 'ok    ' : 'FAILED'} ${name}: ${detail}`;

/** Of so many checks, only those that failed are listed. @param {Report['checks']} checks @param {Thorough} thorough */
function thoroughSections(checks, { os, driver, ids, conformant, features, limits, notOffered }) {
  const failed = checks.filter(({ ok }) => !ok);
  return [
    ...section('Tested on', [
      `system: ${os}`,
      `driver: ${[driver, ids, !conformant && 'no conformance version'].filter(Boolean).join(', ')}`,
      list('features', features),
      list(
        'limits',
        Object.entries(limits).map(([name, value]) => `${name} ${value}`),
      ),
    ]),
    ...section('Checks', [
      `${checks.length - failed.length} passed, ${failed.length} failed`,
      ...failed.map(({ name, detail }) => `FAILED ${name}\n${detail}`),
    ]),
    ...section('Not run, since the adapter lacks the feature', notOffered),
  ];
}

/** @param {Report} report */
function format({ system, adapters, passedOver, checks, advice, thorough }) {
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
      'GPUs that are passed over',
      passedOver.map(({ name, reason, fix }) => `${name}: ${reason}.\n${fix}`),
    ),
    ...(thorough ? thoroughSections(checks, thorough) : section('Checks', checks.map(checkLine))),
    ...section('Advice', advice),
  ].join('\n');
}

/** The report without the package's folder, the home folder, or the user's name in another path. @param {Report} report @returns {Report} */
function anonymous(report) {
  const home = os.homedir();
  const user = process.env.USER ?? process.env.USERNAME ?? basename(home);
  const folders = [
    [dirname(dirname(__dirname)), '<package>'],
    [home, '~'],
  ].filter(([folder]) => basename(folder));
  const escaped = (/** @type {string} */ text) =>
    text.replace(/[^\w]/g, '\\$&').replace(/\\[\\/]/g, '[\\\\/]');
  /** @param {string} text */
  function scrub(text) {
    for (const [folder, standIn] of folders)
      text = text.replace(new RegExp(`${escaped(folder)}(?![\\w-])`, 'gi'), standIn);
    return user ? text.replace(new RegExp(`(?<=[\\\\/])${escaped(user)}(?=[\\\\/])`, 'gi'), '<user>') : text;
  }
  return JSON.parse(JSON.stringify(report), (_, value) => (typeof value === 'string' ? scrub(value) : value));
}

module.exports = { anonymous, format };
