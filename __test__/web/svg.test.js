'use strict';
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { WITH_2D, page, run } = require('../cli/page-kit.js');
const { fixture } = require('../image/files.js');

const svg = (attributes, content = '') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${content}</svg>`;
const square = (content) => svg('width="32" height="16"', content);

/** What `script` returns in a page, where `load(name)` gives an <img> and `row(source, y)` a row of its pixels. */
async function evaluate(files, script) {
  const { stdout, stderr } = await run({
    'index.html': page(`paint(canvas, [0, 255, 0]);
      const load = async (src) => {
        const image = Object.assign(new Image(), { src });
        await image.decode();
        return image;
      };
      const row = (source, y, width = source.width, height = source.height) => {
        const context = new OffscreenCanvas(width, height).getContext('2d');
        context.drawImage(source, 0, 0, width, height);
        return [...context.getImageData(0, y, width, 1).data];
      };
      console.log(JSON.stringify(await (async () => { ${script} })()));`),
    ...files,
  });
  assert.ok(stdout, stderr);
  return { result: JSON.parse(stdout), stderr };
}

describe('an SVG image', { concurrency: 2 }, () => {
  test('has the natural size that Chromium gives it', async () => {
    const SIZES = {
      'width="40.4" height="20.6"': [40, 21],
      'width="1in" height="2em"': [96, 32],
      'width="40" viewBox="0 0 10 20"': [40, 80],
      'width="40"': [40, 150],
      'viewBox="0 0 40 10"': [300, 75],
      'width="50%" height="50%" viewBox="0,0,10,10"': [150, 150],
      'width="0" height="0"': [0, 0],
      '': [300, 150],
    };
    const files = Object.fromEntries(Object.keys(SIZES).map((size, index) => [`${index}.svg`, svg(size)]));
    const { result } = await evaluate(
      files,
      `const images = await Promise.all(${JSON.stringify(Object.keys(files))}.map(load));
       return images.map((image) => [image.naturalWidth, image.naturalHeight]);`,
    );
    assert.deepEqual(result, Object.values(SIZES));
  });

  for (const [context, library] of Object.entries({ 'our own': {}, 'the full': WITH_2D })) {
    test(`is drawn again for a larger size, with ${context} 2D context`, async () => {
      const halves = svg('width="2" height="1"', '<path d="M0 0h1v1h-1z" fill="red"/>');
      const { result } = await evaluate(
        { 'a.svg': halves, ...library },
        `const image = await load('a.svg');
         image.width = 64;
         const [natural, larger] = [await createImageBitmap(image), await createImageBitmap(image, { resizeWidth: 8 })];
         return [row(natural, 0), row(larger, 3), row(image, 1, 8, 2)];`,
      );
      const sharp = (count) => [...Array(count).fill([255, 0, 0, 255]).flat(), ...Array(4 * count).fill(0)];
      assert.deepEqual(result, [sharp(1), sharp(4), sharp(4)]);
    });
  }

  test('shows the images that it holds, and loads none', async () => {
    const holding = (href) => square(`<image width="32" height="16" href="${href}"/>`);
    const { result } = await evaluate(
      {
        'inside.svg': holding(`data:image/avif;base64,${fixture('alpha.avif').toString('base64')}`),
        'relative.svg': holding('a.png'),
        'absolute.svg': holding(require.resolve('../image/fixtures/palette.png')),
        'a.png': fixture('palette.png'),
      },
      `const images = await Promise.all(['inside.svg', 'relative.svg', 'absolute.svg'].map(load));
       return images.map((image) => row(image, 4).slice(32, 36));`,
    );
    assert.deepEqual(result.flat(), [255, 0, 0, 255, ...Array(8).fill(0)]);
  });

  test('draws its text, or reports that it cannot', async () => {
    const { result, stderr } = await evaluate(
      { 'a.svg': square('<text y="15" font-size="20" font-family="No Such Font">HH</text>') },
      `return row(await load('a.svg'), 8).some((value) => value > 100);`,
    );
    assert.equal(result, !/the system has no fonts/.test(stderr));
  });

  test('has the colors of newer CSS, as design tools write them', async () => {
    const STYLES = {
      'fill: light-dark(rgb(218, 232, 252), black)': [218, 232, 252, 255],
      'fill: var(--fill-0, #d9d9d9)': [217, 217, 217, 255],
      'fill: var(--brand, red)': [1, 2, 3, 255],
      'fill: #f00; fill: color(display-p3 1 0 0)': [255, 0, 0, 255],
      'fill: oklch(1 0 0)': [255, 255, 255, 255],
      'fill: rgb(255 0 0 / 0)': [0, 0, 255, 255],
    };
    const rectangles = Object.keys(STYLES).map(
      (style, x) => `<rect x="${x}" width="1" height="1" style="${style}"/>`,
    );
    const sheet = '<style><![CDATA[:root { --brand: rgb(1 2 var(--three)); --three: 3 }]]></style>';
    const { result, stderr } = await evaluate(
      { 'a.svg': svg('width="6" height="1" style="background-color: blue"', sheet + rectangles.join('')) },
      `return (await Promise.all(['a.svg', 'a.svg'].map(load))).map((image) => row(image, 0));`,
    );
    assert.deepEqual(result, Array(2).fill(Object.values(STYLES).flat()));
    assert.doesNotMatch(stderr, /a\.svg/);
  });

  test('reports the CSS that it does not know, and nothing that a browser passes over too', async () => {
    const content = `<style>@media (min-width: 1px) { g { fill: var(--loop); --loop: var(--loop) } }</style>
      <g style="transform: rotate(5deg); clip-path: circle(5px); stroke: var(--none)" vector-effect="non-scaling-stroke"/>
      <switch><foreignObject requiredExtensions="http://ns.adobe.com/AdobeIllustrator/10.0/"/></switch>`;
    const { stderr } = await evaluate({ 'a.svg': square(content) }, `return (await load('a.svg')).width;`);
    for (const omission of [
      /@media/,
      /a transform with units/,
      /circle\(\)/,
      /a variable/,
      /non-scaling-stroke/,
    ])
      assert.match(stderr, omission);
    assert.doesNotMatch(stderr, /foreignObject/);
  });

  test('reports what it leaves out', async () => {
    const content = `<foreignObject/><style>@font-face { font-family: A }</style>
      <image width="9" height="9" href="data:image/png;base64,AAAA"/><text y="9">&#x10FFFD;</text>`;
    const { stderr } = await evaluate({ 'a.svg': square(content) }, `return (await load('a.svg')).width;`);
    for (const omission of [/<foreignObject>/, /@font-face/, /<image> is not drawn/, /U\+10FFFD|no fonts/])
      assert.match(stderr, omission);
  });

  test('is refused with the cause, whatever it would take', async () => {
    // Each mask is drawn with the one before it, nine times.
    const masked = (id) => `<rect width="32" height="16" fill="white" mask="url(#m${id})"/>`;
    const masks = Array.from(
      { length: 12 },
      (_, id) => `<mask id="m${id + 1}" maskUnits="userSpaceOnUse">${masked(id).repeat(9)}</mask>`,
    );
    const CAUSES = {
      'broken.svg': [square('<g>'), /cannot be drawn: expected 'g' tag/],
      'plain.svg': ['<svg/>', /its root is not <svg xmlns/],
      'huge.svg': [svg('width="1e6" height="1e6"'), /over the limit/],
      'deep.svg': [square('<g>'.repeat(1e6) + '</g>'.repeat(1e6)), /cannot be drawn/],
      'slow.svg': [square(masks.join('') + masked(12)), /takes more than (10 seconds|2 GiB)/],
      'mistyped.txt': [square(''), /only an <img> reads SVG, of the type image\/svg\+xml/],
    };
    const files = Object.fromEntries(Object.entries(CAUSES).map(([name, [file]]) => [name, file]));
    const { result } = await evaluate(
      files,
      `return Promise.all(${JSON.stringify(Object.keys(files))}.map((name) => load(name).catch(String)));`,
    );
    for (const [index, [, cause]] of Object.values(CAUSES).entries()) assert.match(result[index], cause);
  });
});
