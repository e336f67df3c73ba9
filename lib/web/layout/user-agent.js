'use strict';
// What a browser gives elements before any of the page's styles: the HTML standard's "Rendering" section.

const SHEET = `
html, body, address, article, aside, blockquote, center, dd, details, dialog, div, dl, dt, fieldset, figcaption, figure,
footer, form, h1, h2, h3, h4, h5, h6, header, hgroup, hr, legend, li, main, menu, nav, ol, p, pre, search, section,
summary, ul { display: block }
[hidden], area, audio:not([controls]), base, datalist, dialog:not([open]), head, link, meta, noscript, param, [popover],
script, source, style, template, title, track, input[type=hidden] { display: none }
/* A browser lays out what is in a closed element when a script measures it. */
details:not([open]) > :not(summary, canvas, :has(canvas)) { display: none }
slot { display: contents }
body { margin: 8px }
p, dl, menu, ol, pre, ul { margin: 1em 0 }
:is(dl, menu, ol, ul) :is(dl, menu, ol, ul) { margin: 0 }
menu, ol, ul { padding-left: 40px }
dd { margin-left: 40px }
blockquote, figure { margin: 1em 40px }
h1 { font-size: 2em; margin: 0.67em 0 }
h2 { font-size: 1.5em; margin: 0.83em 0 }
h3 { font-size: 1.17em; margin: 1em 0 }
h4 { margin: 1.33em 0 }
h5 { font-size: 0.83em; margin: 1.67em 0 }
h6 { font-size: 0.67em; margin: 2.33em 0 }
small, sub, sup { font-size: smaller }
code, kbd, pre, samp, tt { font-family: monospace }
pre { white-space: pre }
center { text-align: center }
hr { margin: 0.5em auto; border: 1px inset; overflow: hidden }
iframe { border: 2px inset }
fieldset { margin: 0 2px; padding: 0.35em 0.75em 0.625em; border: 2px groove }
dialog { position: absolute; inset-inline: 0; width: fit-content; height: fit-content; margin: auto; padding: 1em; border: solid }
button, input, meter, progress, select, textarea { display: inline-block; font: 13.333px sans-serif }
button, select { box-sizing: border-box }
button { padding: 1px 6px; border: 2px outset; text-align: center }
table { display: table; box-sizing: border-box; padding: 1px }
caption, tbody, tfoot, thead { display: table-row-group }
tr { display: table-row }
td, th { display: table-cell; padding: 1px; margin: 1px }
`;

const QUIRKS = `
body > :is(p, h1, h2, h3, h4, h5, h6, ul, ol, dl, pre, blockquote):first-child { margin-top: 0 }
form { margin-bottom: 1em }
`;

const SIZED_BY_ATTRIBUTES = new Set([
  'embed',
  'iframe',
  'img',
  'object',
  'svg',
  'table',
  'td',
  'th',
  'video',
]);

/** @param {boolean} quirks */
const userAgentSheet = (quirks) => ({ text: quirks ? SHEET + QUIRKS : SHEET, media: '', embedded: false });

/** The declarations that an element's attributes stand for. @param {any} element */
function presentationalHints(element) {
  if (!SIZED_BY_ATTRIBUTES.has(element.localName)) return [];
  return ['width', 'height'].flatMap((side) => {
    const [, number, percent] = /^\s*([\d.]+)(%?)/.exec(element.getAttribute(side) ?? '') ?? [];
    return number ? [`${side}:${number}${percent || 'px'}`] : [];
  });
}

module.exports = { presentationalHints, userAgentSheet };
