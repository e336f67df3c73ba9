'use strict';
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const native = require('../../lib/addon/native.js');
const cases = require('./layout/cases.js');
const { measure, open } = require('./layout/page.js');

const CANVAS = '<canvas></canvas>';
const FULL = 'html, body { margin: 0; height: 100% } canvas { display: block; width: 100%; height: 100% }';
const size = (element) => [element.clientWidth, element.clientHeight];

describe('a canvas has the size and place that Chromium gives it', () => {
  for (const [name, css, body, expected] of cases) {
    test(name, async () => {
      const { document, host } = await open(css, body, { quirks: name.startsWith('quirks') });
      assert.deepEqual(measure(document).slice(0, expected.length), expected);
      assert.deepEqual(host.warnings, []);
    });
  }
});

describe('measuring', () => {
  test('offsets, edges, overflow and computed sizes', async () => {
    const css = `div { position: relative; height: 50px; border: 2px solid; overflow: auto }
      canvas { display: block; width: 100.5px; height: 80px; margin: 10px 20px 0; padding: 1px; border: 3px solid }`;
    const { window, document, canvas } = await open(css, `<div>${CANVAS}</div>`);
    assert.equal(canvas.offsetParent, canvas.parentElement);
    assert.deepEqual(
      [canvas.offsetLeft, canvas.offsetTop, canvas.offsetWidth, canvas.clientTop],
      [20, 10, 109, 3],
    );
    assert.deepEqual([canvas.parentElement.scrollWidth, canvas.parentElement.scrollHeight], [780, 98]);
    assert.equal(canvas.getClientRects()[0].right, 138.5);
    const style = window.getComputedStyle(canvas);
    assert.deepEqual(
      [style.width, style.getPropertyValue('height'), style.display],
      ['100.5px', '80px', 'block'],
    );
    assert.deepEqual(size(document.documentElement), [800, 600]);
  });

  test('in quirks mode the body stands for the viewport', async () => {
    assert.deepEqual(size((await open('', '', { quirks: true })).document.body), [800, 600]);
  });

  test('a detached element has no box', async () => {
    const { canvas } = await open(FULL, CANVAS);
    canvas.remove();
    assert.deepEqual(
      [...size(canvas), canvas.getBoundingClientRect().width, canvas.getClientRects().length],
      [0, 0, 0, 0],
    );
  });

  test('each window has its own layout', async () => {
    const [first, second] = [await open(FULL, CANVAS), await open('', CANVAS)];
    assert.deepEqual([first.canvas.clientWidth, second.canvas.clientWidth], [800, 300]);
  });

  test('every kind of change is seen', async () => {
    const { window, document, canvas } = await open('.wide { width: 1px }', CANVAS);
    const [style, sheet] = [document.querySelector('style'), new window.CSSStyleSheet()];
    sheet.replaceSync('@layer a { canvas { width: 5px !important } }');
    for (const [change, width] of [
      [() => {}, 300],
      [() => canvas.setAttribute('width', 64), 64],
      [() => canvas.classList.add('wide'), 1],
      [() => style.append('body { .wide { width: 2px } }'), 2],
      [() => style.sheet.insertRule('html body .wide { width: min(3px, 1vw) }'), 3],
      [() => style.sheet.cssRules[0].style.setProperty('min-width', '4px'), 4],
      [() => document.adoptedStyleSheets.push(sheet), 5],
      [() => sheet.replaceSync('canvas { width: 6px !important }'), 6],
      [() => Object.assign(sheet, { disabled: true }), 4],
      [() => Object.assign(canvas.style, { width: '50dvw', height: '1px' }), 400],
      [() => Object.assign(canvas.style, { padding: '0 clamp(1px, 2vw, 5px)' }), 410],
      [() => document.body.attachShadow({ mode: 'closed' }), 0],
    ]) {
      change();
      assert.equal(canvas.clientWidth, width, String(change));
    }
  });

  test('a linked sheet counts from when it has loaded, and an image too', async () => {
    const css = 'body { display: flex } main { flex: 1 }';
    const { window, document } = await open(css, '<link media="screen"><img><main></main>');
    const [link, image, main] = document.body.children;
    const sheet = new window.CSSStyleSheet();
    sheet.replaceSync('body { margin: 0 }');
    assert.equal(main.clientWidth, 784);
    Object.defineProperty(link, 'sheet', { value: sheet });
    assert.equal(main.clientWidth, 800);
    Object.defineProperties(image, { naturalWidth: { value: 100 }, naturalHeight: { value: 50 } });
    assert.equal(main.clientWidth, 700);
  });

  test('nothing is laid out twice, and a panel only once it is measured', async (t) => {
    const panel = `<div style="position: fixed; width: 200px">${'<p>row</p>'.repeat(100)}</div>`;
    const { document, canvas } = await open(FULL, `<canvas width="8"></canvas>${panel}`);
    const { mock } = t.mock.method(native, 'layOut');
    for (let frame = 0; frame < 3; frame++) {
      canvas.width = 8;
      assert.equal(canvas.clientWidth, 800);
    }
    assert.deepEqual(
      mock.calls.map((call) => call.arguments[0].length),
      [4],
    );
    assert.equal(document.querySelector('p').clientWidth, 200);
  });

  test('a given size overrules only pixels from a <style> element', async () => {
    const css = 'div, #a { width: 100px; height: 50px } canvas { width: 50% } #b { height: 2em }';
    const body = '<canvas id="a" style="height: 20px"></canvas><div><canvas id="b"></canvas></div>';
    const { document } = await open(css, body, { explicit: true });
    const sizes = ['#a', 'div', '#b'].map((selector) => size(document.querySelector(selector)).join());
    assert.deepEqual(sizes, ['800,20', '800,600', '50,32']);
  });
});

describe('a size that may be wrong is reported', () => {
  const column = `${FULL} body { display: flex; flex-direction: column } canvas { flex: 1; min-height: 0 }`;
  for (const [name, css, body, pattern] of [
    ['under text', column, `<h1>Title</h1>${CANVAS}`, /^The height of <canvas> depends on text/],
    ['in a table', FULL, `<table><tr><td>${CANVAS}</td></tr></table>`, /a table/],
    ['in columns', `${FULL} body { columns: 2 }`, CANVAS, /columns: 2/],
    ['in container units', 'canvas { width: 50cqw }', CANVAS, /50cqw/],
    ['under a container query', '@container (width > 1px) { canvas { width: 9px } }', CANVAS, /@container/],
    ['in a subgrid', `${FULL} body { display: grid; grid-template-rows: subgrid }`, CANVAS, /not supported/],
  ]) {
    test(name, async () => {
      const { canvas, host } = await open(css, body);
      size(canvas);
      canvas.title = 'changed';
      size(canvas);
      assert.equal(host.warnings.length, 1);
      assert.match(host.warnings[0], pattern);
    });
  }

  test('but not for what is merely nearby', async () => {
    const body = `<p>Text <input></p><table><tr><td>${CANVAS}</td></tr></table><div style="position: absolute">Info</div>`;
    const { document, canvas, host } = await open('', body);
    for (const element of [canvas, ...document.querySelectorAll('p, div')]) size(element);
    assert.equal(document.body.clientWidth, 784);
    assert.deepEqual(host.warnings, []);
  });
});

describe('ResizeObserver', () => {
  test('hears of an element once, and again when the box that it asked for changes', async () => {
    const { window, canvas, layout, host } = await open(
      'canvas { width: 100.5px; height: 50px; padding: 2px }',
      CANVAS,
    );
    const heard = [];
    assert.equal(layout.pending, false);
    for (const box of ['content-box', 'border-box']) {
      new window.ResizeObserver(([entry]) => heard.push({ box, ...entry })).observe(canvas, { box });
    }
    assert.deepEqual(
      [host.frames > 0, layout.pending, layout.deliver(), layout.pending],
      [true, true, true, false],
    );
    const [{ target, contentRect, contentBoxSize, borderBoxSize, devicePixelContentBoxSize }] =
      heard.splice(0);
    assert.equal(target, canvas);
    assert.deepEqual([contentRect.x, contentRect.width], [2, 100.5]);
    assert.deepEqual(contentBoxSize, [{ inlineSize: 100.5, blockSize: 50 }]);
    assert.deepEqual(borderBoxSize, [{ inlineSize: 104.5, blockSize: 54 }]);
    assert.deepEqual(devicePixelContentBoxSize, [{ inlineSize: 101, blockSize: 50 }]);

    host.frames = 0;
    canvas.style.padding = '3px';
    assert.deepEqual(
      [host.frames > 0, layout.deliver(), heard.map(({ box }) => box)],
      [true, true, ['border-box']],
    );
    canvas.title = 'changed';
    assert.deepEqual([layout.deliver(), layout.pending], [false, false]);
  });

  test('a callback that resizes its element is called once in a frame, and one further in follows at once', async () => {
    const { window, canvas, layout } = await open('canvas { width: 100% }', `<div>${CANVAS}</div>`);
    const [box, widths] = [canvas.parentElement, []];
    new window.ResizeObserver(() => box.style.setProperty('width', `${box.clientWidth + 1}px`)).observe(box);
    new window.ResizeObserver(([entry]) => widths.push(entry.contentRect.width)).observe(canvas);
    layout.deliver();
    assert.deepEqual([box.clientWidth, widths.at(-1), layout.pending], [785, 785, true]);
  });

  test('an exception is reported and stops no other, and a disconnected one is silent', async () => {
    const { window, canvas, layout } = await open('', CANVAS);
    const log = [];
    window.reportError = (error) => log.push(error.message);
    const observers = [() => assert.fail('thrown'), () => log.push('second'), () => log.push('third')].map(
      (callback) => new window.ResizeObserver(callback),
    );
    for (const observer of observers) observer.observe(canvas);
    observers[2].disconnect();
    layout.deliver();
    assert.deepEqual(log, ['thrown', 'second']);
    assert.throws(() => observers[0].observe(null), TypeError);
    assert.throws(() => observers[0].observe(canvas, { box: 'margin-box' }), TypeError);
  });
});

test('IntersectionObserver hears when an element crosses a threshold', async () => {
  const { window, canvas, layout } = await open(
    'canvas { position: absolute; top: 700px; height: 100px }',
    CANVAS,
  );
  const heard = [];
  const callback = ([entry]) => heard.push(`${entry.isIntersecting} ${entry.intersectionRatio}`);
  new window.IntersectionObserver(callback, { threshold: [0, 1], rootMargin: '10px' }).observe(canvas);
  for (const top of ['700px', '560px', '550px', '0px']) {
    canvas.style.top = top;
    layout.deliver();
  }
  assert.deepEqual(heard, ['false 0', 'true 0.5', 'true 1']);
});

describe('bad input ends, with finite sizes', () => {
  const nested = (depth) => `${'<div>'.repeat(depth)}${CANVAS}`;
  const doubling = Array.from({ length: 60 }, (_, at) => `--v${at + 1}: var(--v${at}) var(--v${at});`).join(
    '',
  );
  for (const [name, css, body = nested(3)] of [
    [
      'a billion tracks',
      'div { display: grid; grid-template-columns: repeat(1e9, 1fr); grid-template-rows: repeat(60000, 1px) }',
    ],
    [
      'tiny tracks',
      'div { display: grid; height: 1e7px; grid: repeat(auto-fill, 0.01px) / repeat(auto-fill, 0.01px) }',
    ],
    ['far lines', 'div { display: grid } canvas { grid-area: 30000 / -99999999 / span 1000 / span 0 }'],
    [
      'not numbers',
      'div { display: flex; flex: 1e99 1e99; width: calc(0px / 0); height: calc(1% / 0); aspect-ratio: 0 / 0 }',
    ],
    [
      'huge lengths',
      'div { display: flex; width: 1e30%; padding: 1e999px; margin: -1e38em; font-size: 1e9em }',
      nested(30),
    ],
    ['variables that double', `div { --v0: 1px; ${doubling} width: var(--v60) }`],
    ['open blocks', `${'div {'.repeat(100_000)} width: 1px`],
    ['open parentheses', `div { width: ${'calc('.repeat(100_000)} } @media ${'('.repeat(100_000)}`],
    [
      'deep selectors',
      `${':is('.repeat(300)}div${')'.repeat(300)}, p ${'div '.repeat(40)} { width: 1px }`,
      nested(80),
    ],
    [
      'names of built-in members',
      'constructor { constructor: a; __proto__: b; font-size: constructor; width: var(toString) }',
    ],
    [
      'nested grids',
      'div { display: inline-grid; padding: 1% } div:nth-child(odd) > div { float: left }',
      nested(120),
    ],
    ['nested lines', 'div { display: inline-block; padding: 1px }', nested(120)],
  ]) {
    test(name, async () => {
      const { x, y, width, height } = (await open(css, body)).canvas.getBoundingClientRect();
      assert.ok([x, y, width, height].every(Number.isFinite));
    });
  }

  test('elements that are nested too deeply are reported', async () => {
    const { canvas, host } = await open('', nested(500));
    assert.deepEqual(size(canvas), [0, 0]);
    assert.match(host.warnings[0], /nested too deeply/);
  });

  test('the addon refuses a tree that is too deep or malformed', () => {
    const chain = (length, style) =>
      Array.from({ length }, (_, at) => ({ parent: Math.max(0, at - 1), style }));
    assert.equal(native.layOut(chain(100_000, ''), []), null);
    assert.equal(native.layOut([], []), null);
    assert.equal(native.layOut([...chain(1, ''), { parent: 1, style: '' }], []), null);
    const boxes = chain(300, 'display:grid;width:calc(7);height:calc(0);flex-grow:NaN');
    assert.ok(native.layOut(boxes, ['NaN + +']).every(Number.isFinite));
  });
});
