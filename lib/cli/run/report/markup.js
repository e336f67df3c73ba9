'use strict';
// The report's HTML.

const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const { stripVTControlCharacters } = require('node:util');
const { count } = require('../../../base/words.js');
const { isFailure, tally } = require('../tally.js');
const { html, Markup } = require('./html.js');

/** @import { Shot } from '../goldens.js' */
/** @import { Result, Status } from '../test-page.js' */
/** @import { Figure } from './images.js' */

/** Every report starts so, and no other page does. */
const START = '<!doctype html><!-- A report of navigator-gpu run -->';

/** Of a longer text, the start and the end are shown. */
const LONGEST_TEXT = 20_000;

/** @type {Record<Shot['state'], string>} */
const STATES = {
  same: 'matches',
  different: 'does not match',
  written: 'golden image written',
  removed: 'golden image removed',
  drawn: 'not compared',
};

/** @param {string} text */
function shortened(text) {
  const plain = stripVTControlCharacters(text).replaceAll('\r\n', '\n').trimEnd();
  if (plain.length <= LONGEST_TEXT) return plain;
  const [start, end] = [plain.slice(0, LONGEST_TEXT / 2), plain.slice(-LONGEST_TEXT / 2)];
  return `${start}\n… ${plain.length - LONGEST_TEXT} characters are left out …\n${end}`;
}

/** @type {(title: string, texts: string[]) => Markup | false} */
const textsOf = (title, texts) =>
  texts.length > 0 &&
  html`<h3>${title}</h3>${texts.map((text) => html`<pre class="${title.toLowerCase()}">${shortened(text)}</pre>`)}`;

/** @param {Figure} figure */
function figureOf({ label, url, width, height, isReduced }) {
  if (!url) return html`<figure><figcaption>${label}</figcaption><div class="none">No image</div></figure>`;
  return html`<figure><figcaption>${label} <small>${width} × ${height}${isReduced && ', reduced'}</small></figcaption>
<button type="button"><img loading="lazy" alt="${label}" src="${url}"></button></figure>`;
}

/** @type {(shot: Shot, figures: Figure[]) => Markup} */
const shotOf = ({ name, state, reason }, figures) =>
  html`<div class="shot"><h3>${name} <small>${STATES[state]}${reason && `: ${reason}`}</small></h3>
<div class="figures">${figures.map(figureOf)}</div></div>`;

/**
 * @param {Result} result
 * @param {Figure[][]} figures of each of its shots
 */
function sectionOf({ name, status, seconds, errors, problems, notes, output, shots }, figures) {
  const printed = output.map(({ text }) => text).join('');
  return html`<details data-status="${status}" ${(isFailure(status) || status === 'updated') && 'open'}>
<summary><span class="status">${status}</span><h2>${name}</h2>
${problems.length > 0 && html`<span class="warning">${count(problems.length, 'problem')}</span>`}
<small>${seconds.toFixed(1)} s</small></summary>
<div class="body">${textsOf('Errors', errors)}${shots.map((shot, i) => shotOf(shot, figures[i]))}
${textsOf('Problems', problems)}${textsOf('Output', printed ? [printed] : [])}
${textsOf('Notes', notes.length > 0 ? [notes.join('\n')] : [])}</div></details>
`.source;
}

/**
 * A file that goes into the report, and its hash for the content security policy.
 * @param {string} name
 */
function asset(name) {
  // A browser hashes the text after its parser has changed the line ends.
  const text = readFileSync(require.resolve(name), 'utf8').replaceAll('\r\n', '\n');
  return { markup: new Markup(text), hash: `'sha256-${createHash('sha256').update(text).digest('base64')}'` };
}

/**
 * The whole file, in pieces.
 * @param {{ status: Status, markup: string }[]} sections
 * @param {number} total The pages that were to run.
 */
function documentOf(sections, total) {
  const [style, script] = ['./style.css', './viewer.mjs'].map(asset);
  const policy = `default-src 'none'; img-src data:; style-src ${style.hash}; script-src ${script.hash}`;
  const counts = tally(sections, total);
  const head = html`
<html lang="en"><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width">
<title>${counts.map(({ status, pages }) => `${pages} ${status}`).join(', ')} – navigator-gpu</title>
<link rel="icon" href="data:,">
<style>${style.markup}</style>
<header><h1>${count(total, 'page')}</h1>
${counts.map(({ status, pages }) => html`<span data-status="${status}"><span class="status">${pages} ${status}</span></span>`)}
<input type="search" placeholder="Filter by name" aria-label="Filter by name"></header>
<main>
`;
  const tail = html`</main>
<dialog><form method="dialog"><nav></nav><small>← and → switch images. A click zooms.</small><button>Close</button></form>
<div class="stage"><img alt=""></div></dialog>
<script type="module">${script.markup}</script>
`;
  return [START, head.source, ...sections.map(({ markup }) => markup), tail.source];
}

module.exports = { documentOf, START, sectionOf };
