'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { assertImage } = require('../../testing.js');
const { projectFor } = require('./visual-kit.js');

/** A grey canvas of 4 × 4, with some white pixels. */
function grey(level, white = 0) {
  const canvas = new OffscreenCanvas(4, 4);
  const context = canvas.getContext('2d');
  context.fillStyle = `rgb(${level}, ${level}, ${level})`;
  context.fillRect(0, 0, 4, 4);
  context.fillStyle = '#fff';
  context.fillRect(0, 0, white, 1);
  return canvas;
}
const png = async (...args) => Buffer.from(await (await grey(...args).convertToBlob()).arrayBuffer());

/** The last step of a page whose canvases have these greys. */
async function draws(canvases, rest) {
  const pictures = {};
  for (const [name, levels] of Object.entries(canvases)) {
    pictures[name] = (await png(...[levels].flat())).toString('base64');
  }
  return { done: { pictures, ...rest } };
}
const says = (text) => ({ type: 'output', stream: 'stdout', text });
const problem = (kind, message) => ({ type: 'problem', kind, message });

/** The status of each page in a log. */
const statuses = (stderr) =>
  Object.fromEntries(
    [...stderr.matchAll(/^\[ *\d+\/\d+\] (TIMED OUT|\w+) +(.+) \([\d.]+ s\)$/gm)].map(([, status, name]) => [
      name,
      status,
    ]),
  );

test('real pages are compared with golden files that assertImage shares', async (t) => {
  const page = (level, more = '') => `<canvas id="view" width="4" height="4"></canvas><script type="module">
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const context = document.querySelector('canvas').getContext('webgpu');
    context.configure({ device, format: 'rgba8unorm' });
    const encoder = device.createCommandEncoder();
    const clearValue = [${level} / 255, ${level} / 255, ${level} / 255, 1];
    const view = context.getCurrentTexture().createView();
    encoder.beginRenderPass({ colorAttachments: [{ view, clearValue, loadOp: 'clear', storeOp: 'store' }] }).end();
    device.queue.submit([encoder.finish()]);
    console.log('drew ${level}');
    ${more}</script>`;
  const project = projectFor(t, {
    'a.html': page(10),
    'b.html': page(20, 'console.error("oh dear")'),
    'c.html': page(30),
  });
  t.mock.method(console, 'warn', () => {});
  await assertImage(grey(10), project.at('golden/a.html@view.png'), { update: true });

  const args = ['*.html', '--golden', 'golden', '--strict', '--jobs', '1'];
  const { code, stdout, stderr } = await project.run(args, { real: true });
  assert.deepEqual(statuses(stderr), { 'a.html': 'passed', 'b.html': 'FAILED', 'c.html': 'updated' }, stderr);
  assert.match(stderr, /console\.error: oh dear/);
  assert.deepEqual([code, stdout], [1, 'drew 10\ndrew 20\ndrew 30\n']);
  assert.deepEqual(project.pictures(), [
    'golden/a.html@view.png',
    'golden/b.html@view.actual.png',
    'golden/c.html@view.png',
  ]);
  await assertImage(grey(30), project.at('golden/c.html@view.png'), { update: false, tolerance: 0 });
});

test("a picture's name depends on its page alone, and is safe on any file system", async (t) => {
  const page = [await draws({ canvas: 1 })];
  const names = [
    'a/index.html',
    'b/index.html',
    'a.html',
    'a.js',
    'Big é.html',
    '[id]/x.html',
    'node_modules/y.html',
  ];
  const project = projectFor(t, {
    ...Object.fromEntries(names.map((name) => [`site/${name}`, page])),
    'site/package.json': '{}',
    'outside.html': page,
  });
  const all = await project.run(['**/*.html', 'a.js', '../outside.html', '--out', '../all'], { cwd: 'site' });
  assert.equal(all.code, 0, all.stderr);
  assert.deepEqual(project.pictures('all'), [
    '-id-~85cc8afb/x.html@canvas.png',
    'Big-é.html~3c480f49@canvas.png',
    'a.html@canvas.png',
    'a.js@canvas.png',
    'a/index.html@canvas.png',
    'b/index.html@canvas.png',
    '~up/outside.html@canvas.png',
  ]);

  const spellings = [
    '.',
    './index.html',
    project.at('site/a/*.html'),
    '../[id]/x.html',
    project.at('site/[id]/*.html'),
  ];
  const some = await project.run([...spellings, '--out', '../../some'], { cwd: 'site/a' });
  assert.match(some.stderr, /running 2 pages/);
  assert.deepEqual(project.pictures('some'), ['-id-~85cc8afb/x.html@canvas.png', 'a/index.html@canvas.png']);
});

test('a difference beyond the tolerances fails, and leaves evidence until it is settled', async (t) => {
  const project = projectFor(t, {
    'a.html': [await draws({ c: [102, 2] })],
    'golden/a.html@c.png': await png(100),
  });
  const run = (...args) => project.run(['a.html', '--golden', 'golden', ...args]);
  const failed = await run();
  assert.match(failed.stderr, /c does not match .*: 2 of 16 pixels differ by more than 2 \(0 may\)/);
  assert.equal(failed.code, 1);
  assert.deepEqual(project.pictures('golden'), ['a.html@c.actual.png', 'a.html@c.diff.png', 'a.html@c.png']);
  assert.match((await run('--tolerance', '1', '--max-different-pixels', '2')).stderr, /16 of 16 pixels/);

  assert.equal((await run('--max-different-pixels', '2', '--update')).code, 0);
  assert.deepEqual(project.pictures(), ['golden/a.html@c.png']);
  assert.deepEqual(project.read('golden/a.html@c.png'), await png(100));
});

test('no golden file that is missing in CI, corrupt or without a canvas passes, until it is updated', async (t) => {
  const project = projectFor(t, {
    'missing.html': [await draws({ c: 1 })],
    'corrupt.html': [await draws({ c: 1, d: 1 })],
    'fewer.html': [await draws({ c: 1 }, { blank: ['empty'] })],
    'golden/corrupt.html@c.png': (await png(1)).subarray(0, 40),
    'golden/corrupt.html@d.png': 'version https://git-lfs.github.com/spec/v1\n',
    'golden/fewer.html@c.png': await png(1),
    'golden/fewer.html@empty.png': await png(2),
    'golden/fewer.html@gone.png': await png(3),
    'golden/other.html@c.png': await png(4),
  });
  const args = ['*.html', '--golden', 'golden', '--jobs', '1'];
  const { code, stderr } = await project.run(args, { env: { CI: 'true' } });
  assert.match(stderr, /missing\.html@c\.png: there is no such file, and in CI none is written/);
  assert.match(stderr, /corrupt\.html@c\.png: the golden file cannot be read: \w/);
  assert.match(stderr, /corrupt\.html@d\.png: .*Git LFS/);
  assert.match(stderr, /empty\.png: nothing was drawn on it/);
  assert.match(stderr, /gone\.png: the page has no such canvas/);
  assert.match(stderr, /3 failed, in/);
  assert.equal(code, 1);

  const updated = await project.run(args, { env: { CI: 'true', NAVIGATOR_GPU_UPDATE_GOLDENS: '1' } });
  assert.equal(updated.code, 0, updated.stderr);
  const kept = ['corrupt.html@c', 'corrupt.html@d', 'fewer.html@c', 'missing.html@c', 'other.html@c'];
  assert.deepEqual(
    project.pictures('golden'),
    kept.map((name) => `${name}.png`),
  );
  await assertImage(grey(1), project.at('golden/corrupt.html@c.png'), { update: false, tolerance: 0 });
});

test('the run goes on after any failure, and a page that fails changes no golden file', async (t) => {
  const pages = {
    'a.html': [says('last words\n'), { type: 'frame', frame: 3 }, { crash: true }],
    'b.html': [{ done: { failure: 'uncaught exception: boom', reusable: false } }],
    'c.html': [{ done: { hadContext: false } }],
    'd.html': [problem('missing', 'no wall.png'), await draws({ c: 9 })],
    'e.html': [await draws({ c: 9 })],
  };
  const old = await png(1);
  const goldens = Object.keys(pages).map((name) => `golden/${name}@c.png`);
  const project = projectFor(t, { ...pages, ...Object.fromEntries(goldens.map((name) => [name, old])) });
  const { code, stdout, stderr } = await project.run([
    '*.html',
    '--golden=golden',
    '--update',
    '--strict',
    '--jobs=1',
  ]);
  assert.match(stderr, /a\.html.*\n +the page's process died of the exit code 0x46 during frame 3/);
  assert.match(stderr, /b\.html.*\n +uncaught exception: boom/);
  assert.match(stderr, /c\.html.*\n +there is no picture: the page never called getContext/);
  assert.match(stderr, /d\.html.*\n +no wall\.png\n +--strict fails the page for a missing file/);
  assert.deepEqual([code, stdout], [1, 'last words\n']);
  assert.deepEqual(
    goldens.map((name) => project.read(name).equals(old)),
    [true, true, true, true, false],
  );
});

test('the exit code is 124 only if every failure is a time-out', async (t) => {
  const project = projectFor(t, {
    'slow.html': [{ hang: true }],
    'golden/a.html@c.png': 'corrupt',
    'a.html': [await draws({ c: 1 })],
  });
  const run = (...args) => project.run(['slow.html', 'a.html', '--jobs', '1', '--timeout', '4', ...args]);
  const [alone, mixed] = await Promise.all([run('--out', 'out'), run('--golden', 'golden')]);
  assert.deepEqual(statuses(alone.stderr), { 'slow.html': 'TIMED OUT', 'a.html': 'passed' });
  assert.deepEqual([alone.code, mixed.code], [124, 1]);
});

test("pages run side by side, and each one's output stays together", async (t) => {
  const done = await draws({ c: 1 });
  const project = projectFor(t, {
    'a.html': [says('a1\n'), { touch: 'a' }, { waitFor: 'b' }, says('a2\n'), done],
    'b.html': [{ waitFor: 'a' }, says('b1\n'), { touch: 'b' }, says('b2\n'), done],
  });
  const { code, stdout } = await project.run(['a.html', 'b.html', '--jobs', '2']);
  assert.match(stdout, /^(a1\na2\nb1\nb2\n|b1\nb2\na1\na2\n)$/);
  assert.deepEqual([code, project.pictures()], [0, ['a.html@c.png', 'b.html@c.png']]);
});

test('a process takes pages for as long as it is reusable, and its last output is kept', async (t) => {
  const project = projectFor(t, {
    'a.html': [{ pid: true }, { done: {} }],
    'b.html': [{ pid: true }, { done: { reusable: false } }],
    'c.html': [{ pid: true }, { printAtExit: 'bye\n' }, { done: {} }],
  });
  const [a, b, c, last] = (await project.run(['*.html', '--jobs', '1'])).stdout.split('\n');
  assert.deepEqual([a === b, b === c, last], [true, false, 'bye']);
});

test('of a flood of output, the start and the end are kept', async (t) => {
  const flood = Array(30).fill(says('x'.repeat(100_000)));
  const project = projectFor(t, { 'a.html': [says('start'), ...flood, says('end\n'), { done: {} }] });
  const { stdout, stderr } = await project.run(['*.html']);
  assert.match(stdout, /^startx+end\n$/);
  assert.match(stderr, new RegExp(`${3_000_009 - stdout.length} characters of output are left out`));
  assert.equal(stdout.length, 2 ** 20);
});

test("one page's problems are each told once, up to a bound, and fail it only with --strict", async (t) => {
  const many = Array.from({ length: 50 }, (_, i) => problem('missing', `no ${i >> 1}.png`));
  const project = projectFor(t, {
    'a.html': [
      ...many,
      problem('console', 'printed'),
      problem('unsupported', 'no \x1b[2Jvideo'),
      await draws({ c: 1 }),
    ],
  });
  const strict = await project.run(['a.html', '--strict']);
  assert.match(
    strict.stderr,
    /--strict fails the page for a missing file, and a console\.error, and a feature/,
  );
  assert.deepEqual([strict.code, project.pictures()], [1, []]);

  const { code, stderr } = await project.run(['a.html']);
  const lines = [
    ...Array.from({ length: 20 }, (_, i) => `no ${i}.png`),
    'further reports of a missing file are left out',
    'no \\u{1b}[2Jvideo',
    'wrote c.png (4 × 4)',
  ];
  assert.equal(stderr, lines.map((line) => `navigator-gpu: ${line}\n`).join(''));
  assert.deepEqual([code, project.pictures()], [0, ['c.png']]);
});

test('the report has failures first and text as text, and is not taken for a page', async (t) => {
  const project = projectFor(t, {
    'a.html': [await draws({ c: 1 })],
    "z&'.html": [says('<img src=x>'), { done: { failure: '</pre><script>boom()</script>' } }],
  });
  const run = () => project.run(['**/*.html', '--report', 'report', '--jobs', '1']);
  await run();
  assert.match((await run()).stderr, /running 2 pages/);
  const report = project.read('report/index.html').toString();
  assert.deepEqual(
    [...report.matchAll(/<h2>(.*?)<\/h2>/g)].map(([, name]) => name),
    ['z&#38;&#39;.html', 'a.html'],
  );
  assert.doesNotMatch(report, /<script>boom|<img src=x/);
  assert.ok(report.includes((await png(1)).toString('base64')));
  assert.deepEqual([fs.readdirSync(project.at('report')), project.pictures()], [['index.html'], []]);
});

test('a command line that would do nothing, or harm, ends with 2', async (t) => {
  const project = projectFor(t, { 'index.html': [{ done: {} }] });
  for (const [args, message] of [
    [['*.htm'], /no page matches '\*\.htm'/],
    [['--update'], /--update needs --golden/],
    [['--jobs', '0'], /--jobs is '0'/],
    [['--golden', 'g', '--tolerance', '0.1'], /--tolerance is '0\.1'/],
    [['--golden', 'g', '--out', './g/'], /--out is the --golden folder/],
    [['--report', '.'], /would write over index\.html/],
  ]) {
    const { code, stderr } = await project.run(['index.html', ...args]);
    assert.match(stderr, message);
    assert.equal(code, 2);
  }
});
