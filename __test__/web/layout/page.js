'use strict';
const { installLayout } = require('../../../lib/web/layout/index.js');

/** A window of 800 by 600 with layout, and a record of what that tells its host. */
async function open(css, body, { quirks = false, explicit = false } = {}) {
  const { Window } = await import('happy-dom');
  const viewport = { width: 800, height: 600 };
  const window = new Window({ settings: { viewport } });
  const { document } = window;
  Object.defineProperty(document, 'compatMode', { value: quirks ? 'BackCompat' : 'CSS1Compat' });
  const host = { frames: 0, warnings: [] };
  const layout = installLayout(
    window,
    { ...viewport, explicit },
    { requestFrame: () => host.frames++, unsupported: (what) => host.warnings.push(what) },
  );
  document.head.appendChild(document.createElement('style')).textContent = css;
  document.body.innerHTML = body;
  return { window, document, layout, host, canvas: document.querySelector('canvas') };
}

/**
 * The rectangle of the last canvas, its client size, and the height of its parent.
 * A `<template>` becomes the shadow root of `#host`. It uses nothing from outside, so a browser can run it too.
 */
function measure(document) {
  const shadow = document.querySelector('#host')?.attachShadow({ mode: 'open' });
  if (shadow) shadow.innerHTML = document.querySelector('template').innerHTML;
  const canvas = shadow?.querySelector('canvas') ?? [...document.querySelectorAll('canvas')].at(-1);
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const parent = canvas.parentElement ?? shadow.host;
  return [
    ...[x, y, width, height].map(Math.round),
    canvas.clientWidth,
    canvas.clientHeight,
    parent.offsetHeight,
  ];
}

module.exports = { measure, open };
